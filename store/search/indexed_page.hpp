#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "iiif/search/replies.hpp"
#include "store/search/query.hpp"

namespace platen::store {

/// A page as the search index keeps it. It has all that a hit shows, so that a search opens no
/// pack.
struct IndexedPage {
  /// The search terms, with spaces between. A word that is broken at a line's end is one term.
  std::string terms;
  std::string
      words;  ///< Packed: for each term the words that it comes from, then each word with its box.

  static IndexedPage of(const iiif::PageText& text);

  /// The hits in reading order. Parts of the query that follow one another on the page make one
  /// hit.
  [[nodiscard]] std::vector<iiif::Hit> hits_for(const Query& query) const;
};

}  // namespace platen::store
