#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "indexer/deliveries/files/delivery.hpp"
#include "store/library/library.hpp"

// Some libraries sort by role first and by book second: masters/herbal/, access/herbal/ and
// mets/herbal.xml. Such parallel folders are read together.
namespace platen::indexer {

/// A folder that the walk has come to.
struct WalkedFolder {
  std::string path;
  /// The devices and inodes of the folders above, and its own once it is listed. A link back to one
  /// of them would never end.
  std::vector<std::pair<std::uint64_t, std::uint64_t>> lineage;
  bool is_listed = false;
  store::Library::Contents contents;
};

/// What makes up one delivery below another.
struct Branch {
  std::vector<WalkedFolder> folders;  ///< That of the masters comes first.
  std::vector<LibraryFile> records;   ///< The XML files above that are named after it.
  bool is_in_parallel_tree = false;
};

/// Groups the sub-folders that are no parts of the delivery by their paths without roles. Each
/// takes its records out of the delivery.
std::vector<Branch> branches_of(Delivery& delivery, std::vector<WalkedFolder> folders);

}  // namespace platen::indexer
