#pragma once

#include <optional>
#include <string>

#include "services/books/crops.hpp"
#include "services/listing.hpp"

namespace platen::services {

/// A page that matches, with its first hit.
struct LibraryHit {
  std::string book_id;
  std::string book_title;
  std::string page_id;
  std::uint32_t page_index = 0;
  std::string page_label;
  std::string canvas_id;
  std::size_t hits_on_page = 0;
  std::string before;
  std::string match;
  std::string after;
  // These three are empty for text without boxes.
  Rect box;
  Rect snippet;  ///< The hit's line with a margin.
  std::optional<Crop> snippet_image;
};

struct LibrarySearch {
  std::string words;
  std::int64_t limit = 100;
  std::int64_t from = 0;  ///< The `next` of the part before.
};

struct LibraryResults : Listing<LibraryHit, std::int64_t> {
  std::int64_t total = 0;  ///< Of pages.
};

/// The best pages first, of the books that the principal may read. Throws Fault::bad_request if the
/// words are blank or too many.
LibraryResults search_library(const Context& context, const Principal& principal,
                              const LibrarySearch& search);

}  // namespace platen::services
