#include "indexer/deliveries/mets/file_locator.hpp"

#include <algorithm>
#include <tuple>

#include <fmt/format.h>

#include "indexer/deliveries/files/folder_roles.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// With forward slashes, and without "file:" or a URL's query.
std::string plain_path_of(std::string_view href) {
  std::string path(trim(href));
  std::ranges::replace(path, '\\', '/');
  if (to_lower(path).starts_with("http")) path.erase(std::min(path.find('?'), path.size()));
  if (!to_lower(path).starts_with("file:")) return path;
  // "file://./a" and "file://a" are meant as relative paths.
  const bool has_two_slashes = path.substr(5, 2) == "//";
  return path.substr(has_two_slashes ? 7 : 5);
}

/// How many of the folders at the ends of two paths are the same.
int shared_folders(std::string_view one, std::string_view other) {
  int count = 0;
  for (;; ++count) {
    one = store::folder_of(one);
    other = store::folder_of(other);
    if (one.empty() || !equal_ignoring_case(store::name_of(one), store::name_of(other)))
      return count;
  }
}

}  // namespace

std::optional<std::string> local_path_of(std::string_view href, std::string_view folder) {
  const std::string path = plain_path_of(href);
  if (path.empty() || path.starts_with('/') || contains(split(path, '/').front(), ":"))
    return std::nullopt;
  std::vector<std::string_view> names = split(folder, '/');
  std::erase(names, "");
  for (const std::string_view name : split(path, '/')) {
    if (name == ".." && names.empty()) return std::nullopt;
    if (name == "..") names.pop_back();
    if (name != ".." && name != "." && !name.empty()) names.push_back(name);
  }
  return fmt::to_string(fmt::join(names, "/"));
}

FileLocator::FileLocator(const FileTree& files, const TreeFile& mets, const TreeFiles& candidates)
    : files_(&files), folder_(store::folder_of(mets.path)), own_name_(stem_key(mets.path)) {
  for (TreeFile* file : candidates) {
    by_name_.emplace(name_key(store::name_of(file->path)), file);
    if (store::master_extension_rank(file->path))
      images_by_stem_.emplace(stem_key(file->path), file);
  }
}

TreeFile* FileLocator::find(const Mets::File& file) const {
  for (const std::string& href : {file.href, percent_decode(file.href).value_or(file.href)}) {
    if (const auto local = local_path_of(href, folder_)) {
      if (TreeFile* found = files_->at(*local)) return found->is_above ? nullptr : found;
      // Its folder is there, so a file of this name in another one is something else.
      const std::string_view folder = store::folder_of(*local);
      if (folder != folder_ && !files_->in(folder).empty()) continue;
    }
    const std::string path = plain_path_of(href);
    if (TreeFile* found = likeliest(by_name_, name_key(store::name_of(path)), path, file.use))
      return found;
  }
  return nullptr;
}

TreeFile* FileLocator::find_other_format(const Mets::File& file) const {
  const std::string path = plain_path_of(file.href);
  TreeFile* found = likeliest(images_by_stem_, stem_key(path), path, file.use);
  // OCR-D saves what it downloads under the file's ID.
  return found != nullptr ? found : likeliest(images_by_stem_, name_key(file.id), path, file.use);
}

TreeFile* FileLocator::likeliest(const ByName& among, const std::string& key, std::string_view path,
                                 std::string_view use) const {
  const auto [first, last] = among.equal_range(key);
  if (first == last) return nullptr;
  if (std::next(first) == last) return first->second;
  const auto rank_of = [&](const ByName::value_type& entry) {
    const std::string_view folder = store::name_of(store::folder_of(entry.second->path));
    const auto role = role_of_folder(folder);
    const Grade grade = grade_of(folder);
    return std::tuple(-shared_folders(path, entry.second->path), !equal_ignoring_case(folder, use),
                      name_key(role ? role->prefix : folder) != own_name_, grade != grade_of(use),
                      grade, std::string_view(entry.second->path));
  };
  return std::ranges::min_element(first, last, {}, rank_of)->second;
}

}  // namespace platen::indexer
