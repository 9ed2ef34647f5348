#include "services/search/result_paging.hpp"

#include <algorithm>
#include <span>

#include <fmt/core.h>

#include "support/concurrency/lane.hpp"

namespace platen::services {
namespace {

constexpr std::int64_t hits_a_page = 100;

using Places = std::span<const std::int64_t>;

struct Count {
  std::int64_t hits = 0;
  std::int64_t annotations = 0;

  void add(const std::vector<iiif::PageHits>& canvases) {
    for (const iiif::PageHits& canvas : canvases) {
      hits += std::ssize(canvas.hits);
      annotations += iiif::count_annotations(canvas);
    }
  }
};

std::vector<iiif::PageHits> hits_at(const BookHits& hits, std::int64_t place) {
  Lane::checkpoint();
  return hits.at(place);
}

std::string url_of(const std::string& whole, const ResultCursor& cursor) {
  std::string url = fmt::format("{}&from={}", whole, cursor.from);
  if (cursor.to) url += fmt::format("&to={}", *cursor.to);
  if (cursor.start && *cursor.start > 0) url += fmt::format("&start={}", *cursor.start);
  return url;
}

/// The page of results that ends with the last of the `earlier` scans, if they have any hit.
std::optional<ResultCursor> page_before(const BookHits& hits, Places earlier,
                                        const ResultCursor& cursor) {
  Count count;
  std::int64_t on_last_scan = 0;
  std::size_t first = earlier.size();
  for (; first > 0; --first) {
    Count more = count;
    more.add(hits_at(hits, earlier[first - 1]));
    if (on_last_scan == 0) on_last_scan = more.hits;
    // Read forwards, the page would be full before its last scan.
    if (more.hits - on_last_scan >= hits_a_page) break;
    count = more;
  }
  if (count.hits == 0) return std::nullopt;
  ResultCursor before{first == 0 ? 0 : earlier[first]};
  if (count.hits < hits_a_page) before.to = cursor.from;
  if (first > 0 && cursor.start) before.start = *cursor.start - count.annotations;
  return before;
}

/// Counts on from the start of the next page of results, to find the total and the last page.
void count_to_end(const BookHits& hits, Places later, ResultCursor page, iiif::SearchReply& reply) {
  Count count;
  for (const std::int64_t place : later) {
    if (count.hits >= hits_a_page) {
      page.from = place;
      if (page.start) *page.start += count.annotations;
      count = {};
    }
    count.add(hits_at(hits, place));
  }
  reply.last = url_of(reply.whole, page);
  if (page.start) reply.total = *page.start + count.annotations;
}

}  // namespace

void fill_result_page(const BookHits& hits, const ResultCursor& cursor, iiif::SearchReply& reply) {
  const Places places = hits.places;
  const auto first = std::ranges::lower_bound(places, cursor.from);
  const auto previous = page_before(hits, {places.begin(), first}, cursor);
  if (previous) reply.previous = url_of(reply.whole, *previous);
  reply.start_index = previous ? cursor.start : 0;

  Count count;
  auto next = first;
  for (; next != places.end() && *next < cursor.to.value_or(INT64_MAX) && count.hits < hits_a_page;
       ++next) {
    std::vector<iiif::PageHits> canvases = hits_at(hits, *next);
    count.add(canvases);
    std::ranges::move(canvases, std::back_inserter(reply.pages));
  }
  std::optional<std::int64_t> so_far;
  if (reply.start_index) so_far = *reply.start_index + count.annotations;

  const Places later(next, places.end());
  reply.is_partial = cursor.from > 0 || !later.empty();
  if (later.empty()) {
    reply.total = so_far;
    reply.last = url_of(reply.whole, cursor);
    return;
  }
  const ResultCursor following{later.front(), std::nullopt, so_far};
  reply.next = url_of(reply.whole, following);
  if (later.size() <= hits.most_counted) count_to_end(hits, later, following, reply);
}

}  // namespace platen::services
