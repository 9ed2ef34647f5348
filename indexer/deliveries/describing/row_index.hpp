#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

namespace platen::indexer {

/// Finds the row of a spreadsheet that names a file or folder. A row may give the name alone or
/// with folders before it, with or without its extension, and in any letter case.
class RowIndex {
 public:
  /// Of two rows with one key, the first counts.
  void add(std::string_view key, std::uint32_t row);
  /// `path` is relative to the folder that the sheet describes.
  [[nodiscard]] std::optional<std::uint32_t> find(std::string_view path) const;

 private:
  std::unordered_map<std::string, std::uint32_t> by_path_;
  std::unordered_map<std::string, std::uint32_t> by_loose_path_;
  /// The rows that give a drive or a URL, by their loose names, each with its loose path.
  std::unordered_multimap<std::string, std::pair<std::string, std::uint32_t>> from_elsewhere_;
};

/// The path from the folder that a sheet describes. For that folder itself, it is its name.
std::string_view path_in_scope(std::string_view path, std::string_view scope);

}  // namespace platen::indexer
