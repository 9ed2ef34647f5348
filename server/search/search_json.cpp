#include "server/search/search_json.hpp"

#include <algorithm>

#include "server/api/shared_inputs.hpp"
#include "server/schema/shared_types.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

constexpr Limits any_count{0, 1'000'000'000};

/// Without the parameter, all are wanted.
services::Motivations add_motivation(Inputs& in) {
  std::string motivations;
  in.parameter("motivation", motivations,
               "Any of painting, supplementing, non-painting, commenting and linking");
  if (motivations.empty()) return {};
  const auto names = [&](std::string_view wanted) {
    return std::ranges::any_of(split(motivations, ' '), [&](std::string_view word) {
      return word.substr(word.find(':') + 1) == wanted;
    });
  };
  // The text is `supplementing` in 3.0 and `painting` in 2.1, and a client may ask for either.
  return {.text = names("painting") || names("supplementing"),
          .comments = names("non-painting") || names("commenting"),
          .links = names("non-painting") || names("linking")};
}

}  // namespace

void describe(Inputs& in, services::BookSearch& search) {
  in.parameter("q", search.words, "Words, \"phrases\" and prefix*. Without it, all is listed");
  search.wanted = add_motivation(in);
  in.parameter("from", search.cursor.from, "As the link to a page of results has it", any_count);
  in.parameter("to", search.cursor.to, "As the link to a page of results has it", any_count);
  in.parameter("start", search.cursor.start, "As the link to a page of results has it", any_count);
}

void describe(Inputs& in, Autocomplete& query) {
  in.parameter("q", query.words, "Its last word is completed");
  query.wants_text = add_motivation(in).text;
  in.parameter("min", query.least_count, "Only words that the book has so often", any_count);
}

void describe(Inputs& in, services::LibrarySearch& search) {
  in.required_parameter("q", search.words, "Words, \"phrases\" and prefix*. A page must have all");
  add_limit(in, search.limit);
  in.parameter("from", search.from, "Where to go on, as the address in `next` has it", any_count);
}

void describe(Fields& out, const HitList& list) {
  out.name("HitList");
  out.add("hits", list.results.items, "One for each page, the best first");
  out.add("total", list.results.total, "The number of pages that match");
  add_next(out, list.next);
}

void describe(Fields& out, const services::LibraryHit& hit) {
  std::optional<std::string> image_url;
  if (hit.snippet_image) image_url = hit.snippet_image->url(out.urls());
  out.name("Hit");
  out.add("bookId", hit.book_id, "The book");
  out.add("bookTitle", hit.book_title, "Its title");
  out.add("pageId", hit.page_id, "The page");
  out.add("pageIndex", hit.page_index, "Its place in the book, from 0");
  out.add("pageLabel", hit.page_label, "Its printed number, or its place in brackets");
  out.add("canvas", out.urls().canvas(hit.canvas_id), "The IIIF canvas of its first hit");
  out.add("hitsOnPage", hit.hits_on_page, "The number of its hits");
  out.add("before", hit.before, "The words before the first hit");
  out.add("match", hit.match, "The words that match, as they are printed");
  out.add("after", hit.after, "The words after them");
  out.add("box", box_or_null(hit.box), "Where they are; null in text without boxes");
  out.add("crop", box_or_null(hit.snippet), "Their line, with a margin");
  out.add("imageUrl", image_url, "A picture of that crop");
}

}  // namespace platen::server
