#pragma once

#include <string>

#include "store/books/description.hpp"

namespace platen::store {

/// A group of books: a folder, a bag, a newspaper or a work in several volumes. Each book names the
/// paths of the collections that it is in, so a collection is listed for as long as it has a book.
struct Collection {
  std::string id;
  /// Its folder. A newspaper or work whose parts lie in several places has a path that no folder
  /// has.
  std::string path;
  /// What its IIIF URL ends in for good: the path that it first had, or its id if another
  /// collection had that path before.
  std::string address;
  Description description;
  std::string successor;  ///< The id of the collection that all its books have gone to, if any.

  bool operator==(const Collection&) const = default;
};

}  // namespace platen::store
