// A pages.csv.

#include "indexer/description/page_list.hpp"

#include "support/io/spool.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  const indexer::PageList list =
      indexer::read_page_list(std::make_shared<Spool>(Spool::holding(std::string(input))),
                              std::filesystem::temp_directory_path());
  for (const auto& row : list.rows) require(row.file.empty() == (row.place > 0));
}
