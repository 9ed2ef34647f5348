#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "iiif/search/replies.hpp"

namespace platen::services {

/// The hits of a search in one book, which are worked out scan by scan as they are needed.
struct BookHits {
  std::vector<std::int64_t> places;  ///< The indexes of the scans that may have any, ascending.
  /// By canvas, in reading order.
  std::function<std::vector<iiif::PageHits>(std::int64_t place)> at;
  /// The total is told only if no more scans than this are left to be looked at for it.
  std::size_t most_counted = 0;
};

/// Which page of results is asked for.
struct ResultCursor {
  std::int64_t from = 0;              ///< The index of its first scan.
  std::optional<std::int64_t> to;     ///< The index of a scan before which it ends at the latest.
  std::optional<std::int64_t> start;  ///< How many annotations the earlier pages have.
};

/// Gives `reply` about a hundred hits, never splitting a scan's, and the links to the other pages
/// of results, which start with `reply.whole`.
void fill_result_page(const BookHits& hits, const ResultCursor& cursor, iiif::SearchReply& reply);

}  // namespace platen::services
