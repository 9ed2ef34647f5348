#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "store/books/description.hpp"

namespace platen::services {

/// What decides the place of a book or sub-collection in its collection.
struct SortableMember {
  static SortableMember of(std::string path, const store::Description& about);

  std::string path;
  std::string book_id;  ///< Empty for a collection.
  bool is_file = false;
  std::optional<std::int64_t> volume;
  std::string issued;  ///< Its day or month, if it may be an issue of a periodical.
  std::int64_t edition = 0;
};

/// Takes members in the natural order of their paths, and puts volumes in the order of their
/// numbers, and issues in that of their dates and editions. Returns whether all are the volumes of
/// one work.
bool put_in_order(std::vector<SortableMember>& members);

}  // namespace platen::services
