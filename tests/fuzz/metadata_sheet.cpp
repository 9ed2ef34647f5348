// A metadata.csv, or the same as TSV or XLSX.

#include "indexer/description/metadata_sheet.hpp"

#include "support/io/spool.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  const indexer::MetadataSheet sheet(std::make_shared<Spool>(Spool::holding(std::string(input))),
                                     std::filesystem::temp_directory_path());
  std::int64_t last = 0;
  for (const auto& row : sheet.rows()) {
    require(std::exchange(last, row.number) < row.number && !row.key.empty());
    for (const auto& field : sheet.fields_of(row))
      require(!field.name.empty() || !field.label.empty());
  }
}
