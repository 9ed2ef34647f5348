// A METS file.

#include "indexer/deliveries/mets/mets.hpp"

#include "indexer/deliveries/mets/file_locator.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  const indexer::Mets mets = indexer::read_mets(input);
  for (const auto& file : mets.files) {
    const std::string path = '/' + indexer::local_path_of(file.href, "a/b").value_or("c") + '/';
    require(path.find("/../") == std::string::npos);
  }
  for (const auto& page : mets.pages) {
    for (const std::size_t file : page.files) require(file < mets.files.size());
  }
  for (const auto& entry : mets.entries) {
    for (const auto& area : entry.areas) {
      require(area.page < mets.pages.size());
      require(area.alto == indexer::Mets::no_file || area.alto < mets.files.size());
    }
  }
}
