#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "indexer/deliveries/files/delivery.hpp"

namespace platen::indexer {

/// A file of a FileTree, and whether any reader has found a use for it yet.
struct TreeFile : LibraryFile {
  std::uint64_t size = 0;
  bool is_above = false;  ///< It is another delivery's file, which may only be consulted.
  bool is_used = false;
  std::string reason;  ///< Why it is passed over, if a reader has said so.

  /// Whether it may still become a page, or a part of one.
  [[nodiscard]] bool is_free() const { return !is_above && !is_used && reason.empty(); }
};

using TreeFiles = std::vector<TreeFile*>;

/// A delivery's files by their folders, and the members of its ZIPs as if those were folders. The
/// pointers that it gives last as long as it does.
class FileTree {
 public:
  explicit FileTree(const Delivery& delivery);

  TreeFile& add(TreeFile file);

  /// A folder's own files. Those of the library are in natural order.
  [[nodiscard]] const TreeFiles& in(std::string_view folder) const;
  /// The files in and below a folder that are still free, folder by folder.
  [[nodiscard]] TreeFiles free_below(std::string_view folder) const;
  /// The paths of the folders with files in and below this one.
  [[nodiscard]] std::vector<std::string> folders_below(std::string_view folder) const;
  [[nodiscard]] const std::deque<TreeFile>& all() const { return files_; }

  /// By its name in any letter case, preferring the exact one. Null if there is none.
  [[nodiscard]] TreeFile* named(std::string_view folder, std::string_view name) const;
  [[nodiscard]] TreeFile* at(std::string_view path) const;
  /// A folder's TOML files with this `toml_key_of`. One without an editor's ending comes first.
  [[nodiscard]] TreeFiles tomls(std::string_view folder, const std::string& key) const;

  [[nodiscard]] bool has_tomls(std::string_view folder) const;

  [[nodiscard]] bool is_bag(std::string_view folder) const;
  /// Makes a folder count as a mere part of the one above it, as a bag's data/ does by itself.
  void mark_as_wrapper(std::string folder) { wrappers_.insert(std::move(folder)); }
  [[nodiscard]] bool is_wrapper(std::string_view folder) const;

 private:
  struct Folder {
    TreeFiles files;
    std::unordered_multimap<std::string, TreeFile*> by_name;  ///< By `name_key`.
    std::multimap<std::string, TreeFile*> tomls;
  };

  std::deque<TreeFile> files_;
  std::map<std::string, Folder, std::less<>> folders_;
  std::set<std::string, std::less<>> wrappers_;
};

/// Whether the path is the folder's own, or lies below it.
bool lies_in(std::string_view path, std::string_view folder);

}  // namespace platen::indexer
