#include "store/presentation/ranges.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <unordered_map>

#include "store/contents/entries.hpp"

namespace platen::store {
namespace {

using View = iiif::Range::View;

iiif::Texts titles_of(const ArticleStart& start) {
  const std::optional<GivenEntry>& given = start.found.given;
  if (given && !given->titles.empty() && !start.decided.title) return given->titles;
  return {{"", start.title()}};
}

auto area_key(const PlacedArea& area) {
  return std::tuple(area.page, area.box.x, area.box.y, area.box.width, area.box.height);
}

/// Turns a table of contents into a tree of ranges, without its advertisements.
class RangeTree {
 public:
  RangeTree(const Book& book, const std::vector<Page>& pages, std::span<const ContentsEntry> table)
      : book_(&book), pages_(&pages) {
    std::unordered_map<const ArticleStart*, const ArticleStart*> stand_ins;
    for (const ContentsEntry& entry : table) {
      const auto stand_in = stand_ins.find(entry.parent);
      const ArticleStart* parent = stand_in == stand_ins.end() ? entry.parent : stand_in->second;
      if (entry.start->kind() == BoundaryKind::advertisement) {
        stand_ins[entry.start] = parent;
      } else {
        parts_[parent].push_back(&entry);
      }
    }
  }

  /// The top ranges, if `parent` is null.
  [[nodiscard]] std::vector<iiif::Range> ranges_in(const ArticleStart* parent) const {
    std::vector<iiif::Range> ranges;
    for (const ContentsEntry* entry : parts_of(parent)) {
      iiif::Range range{std::to_string(entry->start->number),
                        titles_of(*entry->start),
                        {},
                        ranges_in(entry->start)};
      if (entry->is_given()) {
        add_areas(*entry, range);
      } else {
        add_stretch(*entry, range);
      }
      ranges.push_back(std::move(range));
    }
    return ranges;
  }

 private:
  [[nodiscard]] std::span<const ContentsEntry* const> parts_of(const ArticleStart* parent) const {
    const auto parts = parts_.find(parent);
    if (parts == parts_.end()) return {};
    return parts->second;
  }

  /// Adds the canvases from the entry's start to its end, or to the first range inside it.
  void add_stretch(const ContentsEntry& entry, iiif::Range& range) const {
    const auto side_of = [](const Page& page, const Place& place) {
      return side_at(page, place.box.on(page.leaf.scan.size)).id();
    };
    std::vector<View>& own = range.views;
    for (std::size_t i = entry.first_page; i <= entry.last_page; ++i) {
      const Page& page = (*pages_)[i];
      if (i > entry.first_page && entry.start->kind() == BoundaryKind::article &&
          !belongs_to_articles(page.type()))
        continue;
      for (const Side& side : sides_in_order(*book_, page)) {
        if (own.empty() && !entry.start->place().box.empty() &&
            side.id() != side_of(page, entry.start->place()))
          continue;
        own.push_back({side.id()});
        if (entry.end && entry.end->place().page_id == page.id &&
            side.id() == side_of(page, entry.end->place()))
          break;
      }
    }
    if (range.ranges.empty()) return;
    own.erase(
        std::ranges::find(own, range.ranges.front().views.front().canvas_id, &View::canvas_id),
        own.end());
    for (iiif::Range& part : range.ranges) part.views_before = own.size();
  }

  /// An area of a split page lies on one half or on both. There is at least one view.
  [[nodiscard]] std::vector<View> views_of(const PlacedArea& area) const {
    const Page& page = (*pages_)[area.page];
    const Size scan = page.leaf.scan.size;
    const Rect box = area.box.on(scan);
    std::vector<View> views;
    for (const Side& side : sides_in_order(*book_, page)) {
      const Rect part = side.part_of(box, scan);
      const bool is_all = part.size() == side.on(scan).size();
      const bool is_sliver = 10 * part.width < box.width;
      if (is_all || !is_sliver) views.push_back({side.id(), is_all ? Rect{} : part});
    }
    return views;
  }

  /// Adds those of a given entry's areas that no range inside it has, and places those ranges.
  void add_areas(const ContentsEntry& entry, iiif::Range& range) const {
    using Key = decltype(area_key({}));
    const std::span<const ContentsEntry* const> parts = parts_of(entry.start);
    std::set<Key> inside;
    for (const ContentsEntry* part : parts) {
      for (const PlacedArea& area : part->areas) inside.insert(area_key(area));
    }
    std::map<Key, std::size_t> views_up_to;
    std::vector<View>& own = range.views;
    for (const PlacedArea& area : entry.areas) {
      if (!inside.contains(area_key(area)))
        std::ranges::move(views_of(area), std::back_inserter(own));
      views_up_to.try_emplace(area_key(area), own.size());
    }
    if (own.empty()) return;
    // Universal Viewer turns to a range's first canvas, and only if that is named as a whole.
    const View first = views_of(entry.areas.front()).front();
    const bool needs_lead = !first.region.empty() || inside.contains(area_key(entry.areas.front()));
    if (needs_lead) own.insert(own.begin(), {first.canvas_id});
    std::size_t before = 0;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const PlacedArea& start = parts[i]->areas.front();
      auto place = views_up_to.find(area_key(start));
      if (place == views_up_to.end()) place = views_up_to.find(area_key({start.page}));
      if (place != views_up_to.end()) before = std::max(before, place->second);
      range.ranges[i].views_before = before + (needs_lead ? 1 : 0);
    }
  }

  const Book* book_;
  const std::vector<Page>* pages_;
  std::unordered_map<const ArticleStart*, std::vector<const ContentsEntry*>> parts_;
};

}  // namespace

std::vector<Side> sides_in_order(const Book& book, const Page& page) {
  std::vector<Side> sides = sides_of(page);
  if (book.source.description.is_right_to_left()) std::ranges::reverse(sides);
  return sides;
}

std::vector<iiif::Range> contents_of(const Book& book, const std::vector<Page>& pages,
                                     std::span<const ArticleStart> starts) {
  const std::vector<ContentsEntry> table = table_of_contents(starts, pages);
  return RangeTree(book, pages, table).ranges_in(nullptr);
}

}  // namespace platen::store
