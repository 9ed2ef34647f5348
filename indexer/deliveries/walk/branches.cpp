#include "indexer/deliveries/walk/branches.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "indexer/deliveries/files/folder_roles.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// What the folders between a delivery and one of its sub-folders say.
struct Way {
  Way(const Delivery& delivery, std::string_view folder) {
    for (const std::string_view name : split(folder.substr(delivery.folder.size()), '/')) {
      const auto role = role_of_folder(name);
      const std::string own = name_key(role ? role->prefix : name);
      if (!own.empty()) without_roles += own + '/';
      if (!role) continue;
      is_for_text |= !role->is_for_images;
      if (role->grade != Grade::unknown) grade = role->grade;
    }
  }

  std::string without_roles;
  bool is_for_text = false;
  Grade grade = Grade::unknown;
};

/// Takes each XML file that is named after a branch, unless it is a page's text.
void hand_out_records(Delivery& delivery, const std::map<std::string, std::size_t>& by_name,
                      std::vector<Branch>& branches) {
  std::set<std::string> pages;
  for (const LibraryFile& file : delivery.files) {
    if (may_hold_pages(file.path)) pages.insert(stem_key(file.path));
  }
  std::erase_if(delivery.files, [&](const LibraryFile& file) {
    if (store::extension_of(file.path) != "xml" || pages.contains(stem_key(file.path)))
      return false;
    const Way way(delivery, store::folder_of(file.path));
    auto named = by_name.find(way.without_roles + stem_key(file.path));
    // Goobi viewer has indexed_mets/a.xml for media/a/.
    if (named == by_name.end() && way.is_for_text) named = by_name.find(stem_key(file.path));
    if (named == by_name.end()) return false;
    branches[named->second].records.push_back(file);
    return true;
  });
}

}  // namespace

std::vector<Branch> branches_of(Delivery& delivery, std::vector<WalkedFolder> folders) {
  const auto way_to = [&](const WalkedFolder& folder) {
    return Way(delivery, store::folder_of(folder.path));
  };
  std::vector<Branch> branches;
  std::map<std::string, std::size_t> by_name;
  bool is_parallel = !delivery.parallel_folders.empty();
  for (WalkedFolder& folder : folders) {
    const auto [named, is_new] = by_name.try_emplace(
        way_to(folder).without_roles + name_key(store::name_of(folder.path)), branches.size());
    // Two names in one folder may differ in letter case alone.
    const bool is_parallel_to_one =
        !is_new && std::ranges::none_of(branches[named->second].folders, [&](const auto& other) {
          return store::folder_of(other.path) == store::folder_of(folder.path);
        });
    is_parallel |= is_parallel_to_one;
    (is_parallel_to_one ? branches[named->second] : branches.emplace_back())
        .folders.push_back(std::move(folder));
  }
  hand_out_records(delivery, by_name, branches);
  for (Branch& branch : branches) {
    std::ranges::stable_sort(branch.folders, {}, [&](const WalkedFolder& folder) {
      const Way way = way_to(folder);
      return std::pair(way.is_for_text, way.grade);
    });
    branch.is_in_parallel_tree =
        branch.folders.size() > 1 || !branch.records.empty() ||
        (is_parallel && store::folder_of(branch.folders.front().path) != delivery.folder);
  }
  return branches;
}

}  // namespace platen::indexer
