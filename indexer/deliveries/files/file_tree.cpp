#include "indexer/deliveries/files/file_tree.hpp"

#include <algorithm>

#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/natural_order.hpp"

namespace platen::indexer {

bool lies_in(std::string_view path, std::string_view folder) {
  return folder.empty() ||
         (path.starts_with(folder) && (path.size() == folder.size() || path[folder.size()] == '/'));
}

FileTree::FileTree(const Delivery& delivery) {
  for (const LibraryFile& file : delivery.files) add({file, file.stamp.size});
  for (const LibraryFile& file : delivery.files_above) add({file, file.stamp.size, true});
}

TreeFile& FileTree::add(TreeFile file) {
  TreeFile& added = files_.emplace_back(std::move(file));
  const std::string_view name = store::name_of(added.path);
  Folder& folder = folders_[std::string(store::folder_of(added.path))];
  folder.files.push_back(&added);
  folder.by_name.emplace(name_key(name), &added);
  // A TOML file in a ZIP could not close its book before the ZIP has been read.
  if (auto key = added.zip_length == 0 ? toml_key_of(name) : std::nullopt)
    folder.tomls.emplace(std::move(*key), &added);
  return added;
}

const TreeFiles& FileTree::in(std::string_view folder) const {
  static const TreeFiles none;
  const auto found = folders_.find(folder);
  return found == folders_.end() ? none : found->second.files;
}

std::vector<std::string> FileTree::folders_below(std::string_view folder) const {
  std::vector<std::string> paths;
  if (!folder.empty() && folders_.contains(folder)) paths.emplace_back(folder);
  const std::string start = store::join_path(folder, "");
  for (auto each = folders_.lower_bound(start);
       each != folders_.end() && each->first.starts_with(start); ++each)
    paths.push_back(each->first);
  std::ranges::sort(paths, natural_less);
  return paths;
}

TreeFiles FileTree::free_below(std::string_view folder) const {
  TreeFiles found;
  for (const std::string& path : folders_below(folder))
    std::ranges::copy_if(in(path), std::back_inserter(found), &TreeFile::is_free);
  return found;
}

TreeFile* FileTree::named(std::string_view folder, std::string_view name) const {
  const auto holder = folders_.find(folder);
  if (holder == folders_.end()) return nullptr;
  TreeFile* found = nullptr;
  for (auto [each, end] = holder->second.by_name.equal_range(name_key(name)); each != end; ++each) {
    if (found == nullptr || store::name_of(each->second->path) == name) found = each->second;
  }
  return found;
}

TreeFile* FileTree::at(std::string_view path) const {
  return named(store::folder_of(path), store::name_of(path));
}

TreeFiles FileTree::tomls(std::string_view folder, const std::string& key) const {
  TreeFiles found;
  const auto holder = folders_.find(folder);
  if (holder == folders_.end()) return found;
  for (auto [each, end] = holder->second.tomls.equal_range(key); each != end; ++each)
    found.push_back(each->second);
  std::ranges::stable_sort(found, {}, [](const TreeFile* file) { return file->path.size(); });
  return found;
}

bool FileTree::has_tomls(std::string_view folder) const {
  const auto holder = folders_.find(folder);
  return holder != folders_.end() && !holder->second.tomls.empty();
}

bool FileTree::is_bag(std::string_view folder) const {
  return std::ranges::any_of(bag_markers,
                             [&](std::string_view name) { return named(folder, name) != nullptr; });
}

bool FileTree::is_wrapper(std::string_view folder) const {
  return wrappers_.contains(folder) ||
         (store::name_of(folder) == "data" && is_bag(store::folder_of(folder)));
}

}  // namespace platen::indexer
