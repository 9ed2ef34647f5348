#include "store/presentation/ranges.hpp"

#include <algorithm>

#include "store/contents/entries.hpp"

namespace platen::store {
namespace {

iiif::Range range_of(const Book& book, const std::vector<Page>& pages, const ContentsEntry& entry) {
  iiif::Range range{std::to_string(entry.start->number), entry.start->title()};
  const auto side_of = [](const Page& page, const Place& place) {
    return side_at(page, place.box.on(page.leaf.scan.size)).id();
  };
  for (std::size_t i = entry.first_page; i <= entry.last_page; ++i) {
    const Page& page = pages[i];
    if (i > entry.first_page && entry.start->kind() == BoundaryKind::article &&
        !belongs_to_articles(page.type()))
      continue;
    for (const Side& side : sides_in_order(book, page)) {
      if (range.canvases.empty() && !entry.start->place().box.empty() &&
          side.id() != side_of(page, entry.start->place()))
        continue;
      range.canvases.push_back(side.id());
      if (entry.end && entry.end->place().page_id == page.id &&
          side.id() == side_of(page, entry.end->place()))
        break;
    }
  }
  return range;
}

}  // namespace

std::vector<Side> sides_in_order(const Book& book, const Page& page) {
  std::vector<Side> sides = sides_of(page);
  if (book.source.description.is_right_to_left()) std::ranges::reverse(sides);
  return sides;
}

std::vector<iiif::Range> contents_of(const Book& book, const std::vector<Page>& pages,
                                     std::span<const ArticleStart> starts) {
  std::vector<iiif::Range> contents;
  for (const ContentsEntry& entry : table_of_contents(starts, pages)) {
    if (entry.start->kind() != BoundaryKind::advertisement)
      (entry.issue ? contents.back().ranges : contents).push_back(range_of(book, pages, entry));
  }
  for (iiif::Range& issue : contents) {
    std::vector<std::string>& own = issue.canvases;
    if (!issue.ranges.empty())
      own.erase(std::ranges::find(own, issue.ranges.front().canvases.front()), own.end());
  }
  return contents;
}

}  // namespace platen::store
