#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "indexer/deliveries/files/file_tree.hpp"
#include "indexer/deliveries/mets/mets.hpp"

namespace platen::indexer {

/// The path in the library that a relative reference in this folder names. Nothing for a URL, an
/// absolute path, or a path that leads out of the library.
std::optional<std::string> local_path_of(std::string_view href, std::string_view folder);

/// Finds the files that a METS names among those of its delivery, and nowhere else. Most programs
/// write the URL or the path that a file has on another machine, so it is known by its last names.
class FileLocator {
 public:
  /// `candidates` are the files that a reference may stand for if its path is not to be found.
  FileLocator(const FileTree& files, const TreeFile& mets, const TreeFiles& candidates);

  /// Null if there is none.
  [[nodiscard]] TreeFile* find(const Mets::File& file) const;
  /// An image that has the file's name in another format, or is named after its ID.
  [[nodiscard]] TreeFile* find_other_format(const Mets::File& file) const;

 private:
  using ByName = std::unordered_multimap<std::string, TreeFile*>;

  [[nodiscard]] TreeFile* likeliest(const ByName& among, const std::string& key,
                                    std::string_view path, std::string_view use) const;

  const FileTree* files_;
  std::string folder_;
  std::string own_name_;
  ByName by_name_;
  ByName images_by_stem_;
};

}  // namespace platen::indexer
