#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "iiif/presentation/annotations.hpp"

// Content Search 1.0 goes with Presentation 2.1, and 2.0 with 3.0: the addresses say which.
namespace platen::iiif {

struct Hit {
  std::vector<Passage> parts;  ///< One for each line that it touches.
  std::string before;
  std::string match;
  std::string after;
  Rect line;  ///< Where it starts.
  Granularity granularity = Granularity::word;
};

struct PageHits {
  std::string page_id;
  Size size;
  std::vector<Hit> hits;
};

struct SearchReply {
  std::string id;
  std::string whole;  ///< The address of the first page of results.
  bool is_partial = false;
  std::string previous;
  std::string next;
  std::string last;
  // Both count annotations, and may be unknown if the reply is partial.
  std::optional<std::int64_t> start_index;
  std::optional<std::int64_t> total;
  bool has_query = true;  ///< Without one, annotations are listed and nothing in them is marked.
  std::vector<std::string> ignored;  ///< Names of parameters.
  std::vector<PageHits> pages;
};

struct Term {
  std::string text;
  std::int64_t count = 0;
};

/// Two hits may share an annotation.
std::int64_t count_annotations(const PageHits& page);

std::string search_json(const SearchReply& reply, const Addresses& urls);

/// `service` is the address of the search itself.
std::string terms_json(const std::vector<Term>& terms, const SearchReply& about,
                       std::string_view service, const Addresses& urls);

}  // namespace platen::iiif
