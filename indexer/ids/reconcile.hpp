#pragma once

#include <span>
#include <string>

#include "indexer/books/read_book.hpp"
#include "indexer/ids/collection_ids.hpp"
#include "store/catalogue/change.hpp"
#include "store/database/snapshot.hpp"
#include "store/shelving/changes.hpp"

namespace platen::indexer {

/// Gives ids to the books that have been read, to their pages and to their collections: the old one
/// wherever a book or page can be known again. It takes them only from the books at the same paths,
/// from those in `vanished`, and from what is withdrawn. docs/books.md gives the rules.
store::ShelveBooks reconcile(const store::Snapshot& catalogue,
                             std::span<const BookReading> readings,
                             std::span<const std::string> vanished,
                             const DescribedCollections& collections);

}  // namespace platen::indexer
