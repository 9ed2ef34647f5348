#pragma once

#include <map>
#include <string>
#include <vector>

#include "indexer/deliveries/files/file_reader.hpp"
#include "indexer/deliveries/files/file_tree.hpp"
#include "indexer/deliveries/files/inventory.hpp"

namespace platen::indexer {

/// A checksum that a bag or a METS states for a file.
struct StatedChecksum {
  LibraryFile file;
  std::string algorithm;
  std::string value;
  std::string stated_in;
};

/// What all readers of one delivery share.
struct DeliveryContext {
  DeliveryContext(const InventoryTask& of_task, WorkerTools& tools);

  /// Adds a ZIP's members to `files`, once, and returns the problems of single members. Throws
  /// Fault::damaged_file.
  std::vector<store::Problem> add_members_of(const TreeFile& zip);

  /// Keeps a file out of every book, unless it has been published: its addresses may be cited.
  void pass_over(TreeFile& file, std::string_view reason) const;

  const InventoryTask* task;
  FileTree files;
  FileReader reader;
  std::map<std::string_view, const KnownBook*> known;  ///< By their paths.
  std::vector<StatedChecksum> checksums;               ///< Only if they are to be compared.
};

/// A folder or ZIP, and what the readers have found in it so far. Each reader takes the files that
/// it understands, and leaves the others free for the next.
struct Findings {
  std::string root;
  bool is_in_zip = false;
  bool shares_root = false;                   ///< Other deliveries lie in the same folder.
  std::vector<std::string> parallel_folders;  ///< The first stands for them all.
  TreeFiles texts_outside;  ///< For a ZIP: the files beside it that may hold its pages' text.
  std::vector<DeliveredBook> books;
  std::vector<store::Problem> problems;  ///< Of files that belong to no one book.

  /// The folder that a book would be whose images lie here, and the name that its sub-folders start
  /// with: "a" and "herbal" for a/images/herbal_tif.
  [[nodiscard]] std::pair<std::string, std::string> owner_of(const FileTree& files,
                                                             std::string_view folder) const;
  [[nodiscard]] bool has_book_at(std::string_view path) const;
};

/// One problem of the file for each complaint.
std::vector<store::Problem> problems_of(const std::string& file,
                                        const std::vector<std::string>& complaints);

/// Adds problems of one kind to a list. Outside an audit, only the first few are named.
void add_some(bool is_audit, std::vector<store::Problem>& to, std::vector<store::Problem> problems);

}  // namespace platen::indexer
