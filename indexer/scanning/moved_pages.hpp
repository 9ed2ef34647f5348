#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "indexer/books/read_book.hpp"
#include "store/catalogue/catalogue.hpp"

namespace platen::indexer {

using BookIds = std::unordered_set<std::string>;

/// Knows the pages of the books that may change in a scan, to tell which readings have to be
/// shelved together because pages may have moved between them.
class MovedPages {
 public:
  /// What a reading may have to do with other books.
  struct Shared {
    bool loses_pages = false;
    bool revives_pages = false;
    BookIds takes_from;

    [[nodiscard]] bool any() const { return loses_pages || revives_pages || !takes_from.empty(); }
  };

  void add_book(const store::Catalogue& catalogue, const std::string& id);

  [[nodiscard]] Shared shared_by(const store::Snapshot& catalogue,
                                 const BookReading& reading) const;

  /// Whether these readings have all pages of the books at their paths and of the `vanished` ones,
  /// and none of any other book. Then no other reading can change what becomes of them.
  [[nodiscard]] bool are_self_contained(const store::Snapshot& catalogue,
                                        std::span<const BookReading> readings,
                                        std::span<const std::string> vanished) const;

 private:
  std::unordered_map<std::string, BookIds>
      owners_;  ///< The books that each fingerprint belongs to.
};

/// The books that have any of the book's files as pages.
BookIds books_with_files_of(const store::Snapshot& catalogue, const DeliveredBook& book);

}  // namespace platen::indexer
