#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "store/database/snapshot.hpp"

namespace platen::services {

/// What is learned of a collection by reading all its books once. It counts only books with pages.
struct CollectionIndex {
  struct Member {
    std::string book_id;  ///< Empty for a collection.
    std::string path;     ///< Empty for a book.
  };
  /// The book that stands for a collection, and its page if that is not the book's own cover.
  struct Cover {
    std::string book_id;
    std::string page_id;
  };
  struct Facts {
    std::string path;
    std::string parent;      ///< A path; empty at the top.
    std::int64_t books = 0;  ///< At any depth, as the pages are.
    std::int64_t pages = 0;
    std::int64_t collections = 0;  ///< Those directly in it.
    bool has_only_volumes = false;
    Cover cover;
  };

  /// The empty path stands for the library.
  static CollectionIndex of(const store::Snapshot& catalogue, const std::string& path);

  /// `path` must be that of one of `descendants`.
  [[nodiscard]] const Facts& descendant(std::string_view path) const;
  [[nodiscard]] std::size_t bytes() const;

  Facts own;
  std::vector<std::string> ancestors;  ///< Their paths, from the top down, without the library.
  std::vector<Member> members;         ///< In the order in which they are shown.
  std::vector<Facts> descendants;      ///< At any depth, in the natural order of their paths.
};

}  // namespace platen::services
