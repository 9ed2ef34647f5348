#include "services/search/library_search.hpp"

#include <algorithm>

#include "store/books/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "store/search/search_index.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

constexpr Pixels widest_snippet = 1200;

/// The hit's line with a margin. Of a very long line, the stretch around the hit.
Rect snippet_for(const iiif::Hit& hit, Size page) {
  const Rect& line = hit.line;
  if (line.empty()) return {};
  const Rect& match = hit.parts.front().box;
  const Pixels margin = std::max<Pixels>(std::min(line.height, line.width) / 4, 1);
  const Pixels reach = 20 * line.height;
  return Rect::between(std::max(line.x - margin, match.x - reach), line.y - margin,
                       std::min(line.right() + margin, match.right() + reach),
                       line.bottom() + margin)
      .clipped_to(Rect::of(page));
}

LibraryHit library_hit_of(const store::Snapshot& catalogue,
                          const store::SearchIndex::Found& found) {
  const auto& [page, hits] = found;
  const iiif::Hit& first = hits.front();
  const Rect& box = first.parts.front().box;
  LibraryHit hit{.book_id = page.book_id,
                 .book_title = store::listed_book(catalogue, page.book_id).source.description.title,
                 .page_id = page.id,
                 .page_index = page.index,
                 .page_label = store::label_of(page),
                 .canvas_id = store::side_at(page, box).id(),
                 .hits_on_page = hits.size(),
                 .before = first.before,
                 .match = first.match,
                 .after = first.after,
                 .box = box,
                 .snippet = snippet_for(first, page.leaf.scan.size)};
  if (!hit.snippet.empty()) {
    hit.snippet_image = {page.id, fmt::format("{}/!{},{}/0/default.jpg", iiif::name_of(hit.snippet),
                                              std::min(hit.snippet.width, widest_snippet),
                                              std::min(hit.snippet.height, widest_snippet))};
  }
  return hit;
}

}  // namespace

LibraryResults search_library(const Context& context, const Principal& principal,
                              const LibrarySearch& search) {
  if (trim(search.words).empty())
    fail(Fault::bad_request, "The parameter q must hold what to search for.");
  store::SearchIndex::Results found;
  list_permitted(context, principal, [&](const store::HiddenBooks& hidden) {
    found =
        context.search->in_library(store::Query(search.words), hidden, search.from, search.limit);
    std::vector<std::string> shown;
    shown.reserve(found.pages.size());
    for (const auto& each : found.pages) shown.push_back(each.page.book_id);
    return shown;
  });
  LibraryResults results{{}, found.total};
  if (found.next > 0) results.next = found.next;
  context.read([&](const store::Snapshot& now) {
    for (const auto& each : found.pages) results.items.push_back(library_hit_of(now, each));
  });
  return results;
}

}  // namespace platen::services
