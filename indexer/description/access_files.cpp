#include "indexer/description/access_files.hpp"

#include <algorithm>

#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

std::string key_of(std::string_view name) {
  return to_lower(store::composed(name));
}

}  // namespace

std::optional<std::string> toml_key_of(std::string_view file_name) {
  // Editors add an ending of their own.
  const std::string_view name =
      store::extension_of(file_name) == "txt" ? store::stem_of(file_name) : file_name;
  if (store::extension_of(name) != "toml") return std::nullopt;
  return key_of(store::stem_of(name));
}

std::vector<std::string> toml_keys_of_image(std::string_view file_name) {
  std::vector<std::string> keys{key_of(file_name)};
  // book.toml is the folder's, even beside book.jpg.
  if (std::string stem = key_of(store::stem_of(file_name)); stem != keys[0] && stem != "book")
    keys.push_back(std::move(stem));
  return keys;
}

std::vector<AccessFile> access_files_of_folder(std::string_view folder) {
  std::vector<AccessFile> files{{std::string(folder), "book"}};
  while (!folder.empty()) {
    const std::string name = key_of(store::name_of(folder));
    folder = store::folder_of(folder);
    for (const std::string_view key : {std::string_view(name), item_name(name), {"book"}})
      files.push_back({std::string(folder), std::string(key)});
  }
  return files;
}

std::vector<AccessFile> access_files_of_container(std::string_view path) {
  const std::string folder(store::folder_of(path));
  const std::string name = key_of(store::name_of(path));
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
