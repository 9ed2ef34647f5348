#include "indexer/articles/article_content.hpp"

#include <map>
#include <set>

#include "support/text/strings.hpp"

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

/// What earlier areas of an article have taken from one page.
struct Taken {
  std::set<const WordPlace*> words;
  std::set<const store::PackPicture*> pictures;
};

/// A line may run across the edge of an area, if the OCR has missed a gap between columns.
std::string words_within(const LayoutLine& line, const Rect& area, Taken& taken) {
  std::string text;
  for (std::size_t i = 0; i < line.words.size(); ++i) {
    const WordPlace& word = line.words[i];
    const bool is_inside = line.box.empty() || area.holds_middle_of({word.x, word.y, 1, 1});
    if (!is_inside || !taken.words.insert(&word).second) continue;
    const std::size_t end = i + 1 < line.words.size() ? line.words[i + 1].offset : line.text.size();
    text.append(line.text, word.offset, end - word.offset);
  }
  return std::string(trim(text));
}

}  // namespace

ArticleContent content_within(std::span<const PageLayout> layouts,
                              std::span<const store::PlacedArea> areas) {
  ArticleContent found;
  std::map<std::size_t, Taken> by_page;
  for (const auto& [index, box] : areas) {
    const PageLayout& layout = layouts[index];
    const Rect area = box.on(layout.page.size);
    const auto [place, is_new] = by_page.try_emplace(index);
    Taken& taken = place->second;
    if (is_new) found.pages.push_back(index);
    if (is_new && box.empty() && layout.page.type == "plate") found.pictures.push_back({index});
    for (const store::PackPicture& picture : layout.page.pictures) {
      const bool is_inside =
          box.empty() ||
          (!picture.box.empty() && area.holds_middle_of(picture.box.on(layout.page.size)));
      if (is_inside && taken.pictures.insert(&picture).second)
        found.pictures.push_back({index, picture});
    }
    for (int i = 0; i < std::ssize(layout.lines); ++i) {
      const LayoutLine& line = layout.lines[i];
      if (!line.box.empty() && line.box.clipped_to(area).empty()) continue;
      const std::string words = words_within(line, area, taken);
      if (words.empty()) continue;
      found.last = {index, i};
      if (found.text.empty()) found.first = found.last;
      found.text.append(words).append("\n");
    }
  }
  return found;
}

ArticleContent content_between(std::span<const PageLayout> layouts, LinePosition start,
                               LinePosition end) {
  ArticleContent found{.first = start, .last = start};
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
