#pragma once

#include <string>
#include <vector>

#include "services/search/book_hits.hpp"

// Searching one book, for IIIF Content Search. Both throw as `permitted_book`.
namespace platen::services {

struct BookSearch {
  std::string words;  ///< If blank, every annotation is listed.
  Motivations wanted;
  ResultCursor cursor;
};

/// Returns `reply`, which has only its own addresses so far, with a page of results.
iiif::SearchReply search_book(const Context& context, const Principal& principal,
                              std::string_view book_id, const BookSearch& search,
                              const iiif::SearchReply& reply);

/// The commonest ways to complete the last word of `typed`, in alphabetical order. The words before
/// it stay.
std::vector<iiif::Term> complete_words(const Context& context, const Principal& principal,
                                       std::string_view book_id, const std::string& typed,
                                       std::int64_t least_count);

}  // namespace platen::services
