#include "indexer/description/access_files.hpp"

#include <algorithm>

#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"

namespace platen::indexer {

std::vector<std::string> toml_keys_of_image(std::string_view file_name) {
  std::vector<std::string> keys{name_key(file_name)};
  // book.toml is the folder's, even beside book.jpg.
  if (std::string stem = name_key(store::stem_of(file_name)); stem != keys[0] && stem != "book")
    keys.push_back(std::move(stem));
  return keys;
}

std::vector<AccessFile> access_files_of_folder(std::string_view folder) {
  std::vector<AccessFile> files{{std::string(folder), "book"}};
  while (!folder.empty()) {
    const std::string name = name_key(store::name_of(folder));
    folder = store::folder_of(folder);
    for (const std::string_view key : {std::string_view(name), item_name(name), {"book"}})
      files.push_back({std::string(folder), std::string(key)});
  }
  return files;
}

std::vector<AccessFile> access_files_of_container(std::string_view path) {
  const std::string folder(store::folder_of(path));
  const std::string name = name_key(store::name_of(path));
  const std::string stem(store::stem_of(name));
  std::vector<AccessFile> files{
      {folder, name}, {folder, stem}, {folder, std::string(item_name(stem))}};
  // What the Internet Archive derives from an item's pages shows them too.
  if (const std::string item(item_of_derived(name)); !item.empty()) {
    for (const char* ending : {"_jp2", "_tif", "_jpg", "_images", ""})
      files.push_back({folder, item + ending});
  }
  std::ranges::move(access_files_of_folder(folder), std::back_inserter(files));
  return files;
}

}  // namespace platen::indexer
