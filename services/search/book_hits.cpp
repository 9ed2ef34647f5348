#include "services/search/book_hits.hpp"

#include <algorithm>
#include <map>

#include "services/permitted.hpp"
#include "services/published/page.hpp"
#include "store/presentation/manifests.hpp"
#include "store/search/gallery.hpp"

namespace platen::services {
namespace {

// Counting must not make one page of results cost more in a longer book. A match is read from the
// search index, but a scan's lines come from its pack, which may be in a bucket.
constexpr std::size_t most_matches_counted = 200;
constexpr std::size_t most_texts_counted = 20;

/// Moves a hit to the canvas where it starts. Its parts on the other half of a split scan are left
/// out.
store::Side place_on_side(const store::Page& page, iiif::Hit& hit) {
  store::Side side = store::side_at(page, hit.parts.front().box);
  if (side.cut == 0 || hit.parts.front().box.empty()) return side;
  for (iiif::Passage& part : hit.parts) {
    part.box = side.part_of(part.box, page.leaf.scan.size);
    if (hit.granularity != iiif::Granularity::illustration) part.name = iiif::name_of(part.box);
  }
  const auto elsewhere =
      std::ranges::remove(hit.parts.begin() + 1, hit.parts.end(), Rect{}, &iiif::Passage::box);
  hit.parts.erase(elsewhere.begin(), elsewhere.end());
  return side;
}

/// Sorts the hits on one scan by its canvases.
class Canvases {
 public:
  explicit Canvases(const store::Book& book)
      : is_reversed_(book.source.description.is_right_to_left()) {}

  void add(const store::Page& page, iiif::Hit hit) {
    const store::Side side = place_on_side(page, hit);
    in_order_
        .try_emplace({side.is_right != is_reversed_, page.id},
                     iiif::PageHits{side.id(), side.on(page.leaf.scan.size).size()})
        .first->second.hits.push_back(std::move(hit));
  }

  std::vector<iiif::PageHits> take() {
    std::vector<iiif::PageHits> all;
    all.reserve(in_order_.size());
    for (auto& [key, canvas] : in_order_) all.push_back(std::move(canvas));
    return all;
  }

 private:
  bool is_reversed_;
  std::map<std::pair<bool, std::string>, iiif::PageHits> in_order_;
};

bool is_wanted(const iiif::Passage& remark, Motivations wanted) {
  return remark.uri.empty() ? wanted.comments : wanted.links;
}

}  // namespace

void find_in_book(const Context& context, const store::Book& book, const store::Query& query,
                  Motivations wanted, const std::function<void(const BookHits&)>& take) {
  std::multimap<std::int64_t, store::IllustrationHit> remarks;
  for (store::IllustrationHit& each : context.read([&](const store::Snapshot& now) {
         return store::illustration_hits(now, book.id, query);
       })) {
    const std::int64_t place = each.page.index;
    if (is_wanted(each.hit.parts.front(), wanted)) remarks.emplace(place, std::move(each));
  }
  const auto add_text = [&](const store::SearchIndex::BookMatches& matches) {
    const auto hits_at = [&](std::int64_t place) {
      Canvases canvases(book);
      for (auto& [page, hits] : matches.found_at(place)) {
        if (page.book_id != book.id) continue;
        for (iiif::Hit& hit : hits) canvases.add(page, std::move(hit));
      }
      for (auto [next, end] = remarks.equal_range(place); next != end; ++next)
        canvases.add(next->second.page, next->second.hit);
      return canvases.take();
    };
    BookHits hits{matches.places, hits_at, most_matches_counted};
    for (const auto& [place, remark] : remarks) hits.places.push_back(place);
    std::ranges::sort(hits.places);
    hits.places.erase(std::ranges::unique(hits.places).begin(), hits.places.end());
    take(hits);
  };
  context.search->in_book(book.id, wanted.text ? query : store::Query(""), add_text);
}

void list_annotations(const Context& context, const store::Book& book, Motivations wanted,
                      const std::function<void(const BookHits&)>& take) {
  const std::vector<store::Page> pages = pages_of(context, book);
  const auto hits_at = [&](std::int64_t place) {
    const store::Page& page = *std::ranges::lower_bound(
        pages, place, {},
        [](const store::Page& each) { return static_cast<std::int64_t>(each.index); });
    Canvases canvases(book);
    if (wanted.text) {
      for (iiif::Passage& line :
           iiif::passages_of(published_text(context, page), iiif::Granularity::line))
        canvases.add(page, {.parts = {std::move(line)}, .granularity = iiif::Granularity::line});
    }
    for (iiif::Passage& remark : published_remarks(context, page)) {
      if (is_wanted(remark, wanted))
        canvases.add(
            page, {.parts = {std::move(remark)}, .granularity = iiif::Granularity::illustration});
    }
    return canvases.take();
  };
  BookHits hits{{}, hits_at, most_texts_counted};
  for (const store::Page& page : pages) {
    if ((wanted.text && page.has_text()) ||
        ((wanted.comments || wanted.links) && page.pictures.count > 0))
      hits.places.push_back(page.index);
  }
  take(hits);
}

}  // namespace platen::services
