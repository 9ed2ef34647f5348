// A book.toml.

#include "indexer/description/toml_file.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  const indexer::TomlFile file = indexer::read_toml_file(std::string(input));
  int deepest = 0;
  for (const auto& entry : file.contents) {
    require(entry.depth >= 0 && entry.depth <= deepest && !entry.title.empty());
    deepest = entry.depth + 1;
  }
  require(store::Description::of(file.fields).fields == file.fields);
}
