#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "iiif/presentation/annotations.hpp"

// Content Search 1.0 goes with Presentation 2.1, and 2.0 with 3.0. `urls.version` says which is
// written.
namespace platen::iiif {

/// One match of a query on a page, with the text around it.
struct Hit {
  std::vector<Passage> parts;  ///< One passage for each line that the hit touches.
  std::string before;
  std::string match;
  std::string after;
  Rect line;  ///< The box of the line in which the hit starts.
  Granularity granularity = Granularity::word;
};

struct PageHits {
  std::string page_id;
  Size size;
  std::vector<Hit> hits;
};

/// One page of search results, with the addresses of the other pages.
struct SearchReply {
  std::string id;
  std::string whole;  ///< The address of the first page of results.
  bool is_partial = false;
  std::string previous;
  std::string next;
  std::string last;
  // `start_index` and `total` count annotations, and may be unknown if the reply is partial.
  std::optional<std::int64_t> start_index;
  std::optional<std::int64_t> total;
  bool has_query = true;  ///< Without a query, annotations are listed and nothing is marked.
  std::vector<std::string> ignored;  ///< The names of the parameters that were ignored.
  std::vector<PageHits> pages;
};

struct Term {
  std::string text;
  std::int64_t count = 0;
};

/// This may differ from the number of hits, since a hit may span lines and two hits may share an
/// annotation.
std::int64_t count_annotations(const PageHits& page);

std::string search_json(const SearchReply& reply, const Addresses& urls);

/// The reply to an autocomplete request. `service` is the address of the search service.
std::string terms_json(const std::vector<Term>& terms, const SearchReply& about,
                       std::string_view service, const Addresses& urls);

}  // namespace platen::iiif
