#pragma once

#include <functional>
#include <string>

#include "services/context.hpp"
#include "services/search/result_paging.hpp"

// The two sources of hits for Content Search. The caller has asked the policy.
namespace platen::services {

/// The kinds of annotation that a search asks for.
struct Motivations {
  bool text = true;
  bool comments = true;  ///< Illustrations' descriptions and notes.
  bool links = true;     ///< Illustrations' links.
};

/// Gives `take` the hits of a query in a book's text and illustrations. It may be called again if
/// the book changes meanwhile.
void find_in_book(const Context& context, const store::Book& book, const store::Query& query,
                  Motivations wanted, const std::function<void(const BookHits&)>& take);

/// Gives `take` each of a book's lines, and each annotation of its illustrations, as a hit.
void list_annotations(const Context& context, const store::Book& book, Motivations wanted,
                      const std::function<void(const BookHits&)>& take);

}  // namespace platen::services
