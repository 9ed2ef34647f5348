#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "indexer/books/book_files.hpp"
#include "store/library/page_opener.hpp"
#include "store/pages/leaf.hpp"
#include "support/concurrency/expiring_cache.hpp"

namespace platen::indexer {

/// Knows the leaves that an Internet Archive item's scandata keeps from readers, such as colour
/// cards and pages that were taken out on purpose. It reads the library as it is, so that they are
/// hidden before any indexing. Thread-safe, and waits for the disk.
class LeftOutLeaves {
 public:
  LeftOutLeaves(const store::Library& library, const std::filesystem::path& scratch_folder);

  /// Whether this image is left out. Nothing if its book has scandata that cannot be read, or that
  /// does not fit its images.
  std::optional<bool> has(const store::PageSource& source);

 private:
  struct Book {
    BookFiles book_files;
    std::string signature;
  };
  /// The books of one folder that have scandata, by the paths of their files.
  using Books = std::map<std::string, std::shared_ptr<const Book>>;
  /// The sources that a book leaves out; nothing if they cannot be told.
  using Sources = std::optional<std::set<std::string>>;

  bool has_scandata(std::string_view folder);
  Books books_in(const std::string& path);
  std::vector<store::Leaf> leaves_of(const BookFiles& book_files);
  Sources left_out_of(const BookFiles& book_files);

  const store::Library* library_;
  store::PageOpener opener_;
  ExpiringCache<std::vector<std::string>> scandata_names_{
      16'384};                              ///< By a folder's path and stamp.
  ExpiringCache<Books> books_{100'000};     ///< Likewise. Each file costs 1.
  OnceCache<const Sources> left_out_{256};  ///< By a book's signature.
};

}  // namespace platen::indexer
