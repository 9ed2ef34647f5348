#include "indexer/articles/article_content.hpp"

#include "store/contents/entries.hpp"

namespace platen::indexer {
namespace {

/// A picture goes with the nearest line above it in its column, or else with the nearest below.
int line_with(const PageLayout& layout, const PageBox& picture) {
  const Rect box = picture.on(layout.page.size);
  int nearest = layout.first_line();
  Pixels least = INT64_MAX;
  for (int i = 0; i < std::ssize(layout.lines) && !picture.empty(); ++i) {
    const LayoutLine& line = layout.lines[i];
    if (line.role != LineRole::text ||
        2 * shared_width(line.box, box) < std::min(line.box.width, box.width))
      continue;
    const Pixels up = box.y - line.box.y;
    const Pixels cost = up > 0 ? up : layout.page.size.height - up;
    if (cost >= least) continue;
    least = cost;
    nearest = i;
  }
  return nearest;
}

}  // namespace

ArticleContent content_between(std::span<const PageLayout> layouts, LinePosition start,
                               LinePosition end) {
  ArticleContent found{.last = start};
  for (std::size_t index = start.page; index < layouts.size() && index <= end.page; ++index) {
    const PageLayout& layout = layouts[index];
    const auto holds = [&](int line) {
      return start <= LinePosition{index, line} && LinePosition{index, line} < end;
    };
    const bool is_reached = index < end.page || end.line > layout.first_line();
    if (index > start.page && (!is_reached || !store::belongs_to_articles(layout.page.type)))
      continue;
    found.pages.push_back(index);
    const bool is_plate = layout.page.type == "plate";
    if (is_plate) found.pictures.push_back({index});
    for (const store::PackPicture& picture : layout.page.pictures) {
      if (holds(line_with(layout, picture.box)) || is_plate)
        found.pictures.push_back({index, picture});
    }
    // A plate's caption would cut a sentence in two.
    for (int i = 0; i < std::ssize(layout.lines) && (!is_plate || index == start.page); ++i) {
      const LayoutLine& line = layout.lines[i];
      if (!holds(i) || line.role != LineRole::text) continue;
      found.text.append(line.text).append("\n");
      found.long_lines += line.is_long() ? 1 : 0;
      found.last = {index, i};
    }
  }
  return found;
}

}  // namespace platen::indexer
