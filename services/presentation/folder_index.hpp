#pragma once

#include <string>
#include <vector>

#include "store/database/snapshot.hpp"

namespace platen::services {

/// A folder's listed books and the sub-folders that hold any, in the order of its collection.
struct FolderIndex {
  struct Entry {
    std::string folder;  ///< Empty for a book.
    std::string label;
    std::string first_book;  ///< The book itself, or the first in the folder.
  };

  /// Reads every book in and below the folder.
  static FolderIndex of(const store::Snapshot& catalogue, const std::string& path);

  [[nodiscard]] std::size_t bytes() const;

  std::vector<Entry> entries;
};

}  // namespace platen::services
