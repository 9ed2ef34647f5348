#include "indexer/deliveries/walk/parts.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "indexer/deliveries/files/folder_roles.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using Contents = store::Library::Contents;

/// The name that the sub-folders on the way to a file share, such as "a" for images/a_tif/1.tif.
std::string shared_name_in(std::string_view folders) {
  for (const std::string_view name : split(folders, '/')) {
    const auto role = role_of_folder(name);
    if (!role) return name_key(name);
    if (!role->prefix.empty()) return name_key(role->prefix);
  }
  return "";
}

/// The longest of the names that a file's own starts with, as a_anchor.xml does with "a".
template <class Names>
std::string start_among(const Names& names, std::string_view file_name) {
  for (std::string start = name_key(file_name);;) {
    const std::size_t cut = start.find_last_of("._-");
    if (cut == std::string::npos) return "";
    start.resize(cut);
    if (names.contains(start)) return start;
  }
}

}  // namespace

bool has_own_mets(std::string_view path, const Contents& folder) {
  const std::string own = name_key(store::name_of(path)) + ".xml";
  return std::ranges::any_of(folder.files, [&](const store::Library::File& file) {
    return is_named_as_mets(file.name) ||
           (file.name.size() == own.size() && name_key(file.name) == own);
  });
}

bool is_bag(const Contents& folder) {
  return std::ranges::any_of(folder.files, [](const store::Library::File& file) {
    return std::ranges::count(bag_markers, to_lower(file.name)) > 0;
  });
}

std::vector<std::string> parts_among(const Contents& folder, bool is_part) {
  std::map<std::string, FolderRole> roles;
  std::map<std::string, int> sisters;  // How many folders have each name, or start with it.
  std::vector<std::string> ordinary;
  for (const std::string& name : folder.folders) {
    auto role = role_of_folder(name);
    ++sisters[name_key(role ? role->prefix : name)];
    if (role) {
      roles.emplace(name, std::move(*role));
    } else {
      ordinary.push_back(name);
    }
  }
  const bool has_certain_part = std::ranges::any_of(roles, [](const auto& each) {
    return !each.second.is_doubtful && each.second.prefix.empty();
  });

  std::vector<std::string> parts;
  bool has_images = std::ranges::any_of(folder.files, may_hold_pages, &store::Library::File::name);
  bool has_text = false;
  for (const auto& [name, role] : roles) {
    const bool is_confirmed = role.prefix.empty() ? has_certain_part || ordinary.empty()
                                                  : sisters[name_key(role.prefix)] > 1;
    if (role.is_doubtful && !is_confirmed && !is_part) continue;
    parts.push_back(name);
    has_images |= role.is_for_images;
    has_text |= !role.is_for_images && role.prefix.empty();
  }
  // As herbal/ beside herbal_ocr/, or the only folder beside ocr/.
  const bool is_only = ordinary.size() == 1 && has_text && !has_images;
  for (const std::string& name : ordinary) {
    if (is_only || sisters[name_key(name)] > 1 || (name == "data" && is_bag(folder)))
      parts.push_back(name);
  }
  return parts;
}

std::vector<Delivery> divided_by_names(Delivery whole) {
  const std::size_t start = store::join_path(whole.folder, "").size();
  const auto folders_of = [&](const LibraryFile& file) {
    return store::folder_of(std::string_view(file.path).substr(start));
  };
  std::map<std::string_view, std::string> names_of_folders;
  std::map<std::string, Delivery> by_name;
  for (const LibraryFile& file : whole.files) {
    const std::string_view folders = folders_of(file);
    if (folders.empty() || !may_hold_pages(file.path)) continue;
    const auto [known, is_new] = names_of_folders.try_emplace(folders);
    if (!is_new) continue;
    known->second = shared_name_in(folders);
    if (!known->second.empty())
      by_name.try_emplace(known->second, Delivery{std::string(store::folder_of(file.path))});
  }
  std::vector<Delivery> deliveries;
  if (by_name.size() < 2) {
    deliveries.push_back(std::move(whole));
    return deliveries;
  }

  std::vector<LibraryFile> rest;
  std::vector<LibraryFile> for_all = whole.files_above;
  for (const LibraryFile& file : whole.files) {
    const std::string_view folders = folders_of(file);
    const std::string_view name = store::name_of(file.path);
    const auto own =
        by_name.find(folders.empty() ? start_among(by_name, name) : shared_name_in(folders));
    (own == by_name.end() ? rest : own->second.files).push_back(file);
    const std::string key = toml_key_of(name).value_or("");
    if (own == by_name.end() &&
        (bears_on_folders_below(name) || key == "book" || role_of_folder(key)))
      for_all.push_back(file);
  }
  for (auto& [name, part] : by_name) {
    part.folder = whole.folder;
    part.files_above = for_all;
    part.shares_folder = true;
    part.is_mounted_apart = whole.is_mounted_apart;
    deliveries.push_back(std::move(part));
  }
  whole.files = std::move(rest);
  whole.has_books_below = true;
  deliveries.push_back(std::move(whole));
  return deliveries;
}

}  // namespace platen::indexer
