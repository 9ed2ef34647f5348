// The meta.yml of a HathiTrust submission.

#include "indexer/description/page_list.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  const indexer::HathiMeta meta = indexer::read_hathi_meta(std::string(input));
  require(meta.dpi >= 0 && meta.sections.size() <= meta.pages.rows.size());
}
