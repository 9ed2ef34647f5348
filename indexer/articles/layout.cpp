#include "indexer/articles/layout.hpp"

#include <algorithm>

#include <unicode/uchar.h>

#include "iiif/presentation/annotations.hpp"
#include "indexer/articles/reading_order.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

LayoutLine layout_line(const iiif::Line& line, iiif::Passage passage, int block) {
  LayoutLine set{line.box, std::move(passage.text), std::move(passage.name), block,
                 line.correction};
  for (const char32_t letter : letters_of(set.text)) {
    const auto code = static_cast<UChar32>(letter);
    ++set.length;
    if (u_isdigit(code) != 0) ++set.digits;
    if (u_isalpha(code) == 0) continue;
    if (set.letters++ == 0) set.starts_with_capital = u_islower(code) == 0;
    if (u_isupper(code) != 0) ++set.capitals;
  }
  std::size_t offset = 0;
  for (const iiif::Word& word : line.words) {
    const Rect& box = word.box.empty() ? line.box : word.box;
    set.words.push_back({static_cast<std::uint32_t>(offset),
                         static_cast<std::int32_t>(box.middle_x()),
                         static_cast<std::int32_t>(box.middle_y())});
    offset += word.text.size() + (offset > 0 && !word.is_joined ? 1 : 0);
  }
  int sum = 0;
  for (const iiif::Word& word : line.words) sum += word.confidence;
  if (sum >= 0 && !line.words.empty()) set.confidence = sum / static_cast<int>(line.words.size());
  return set;
}

/// A wide scan is an opening if hardly a line crosses some place near its middle.
std::vector<Rect> leaves_of(const std::vector<LayoutLine>& lines, Size size) {
  if (100 * size.width < 115 * size.height) return {Rect::of(size)};
  const auto count = [&](const auto& is_counted) {
    return std::ranges::count_if(
        lines, [&](const LayoutLine& line) { return line.is_long() && is_counted(line.box); });
  };
  Pixels gutter = 0;
  Pixels widest = 0;
  Pixels start = 0;
  for (Pixels step = 420; step <= 580; step += 2) {
    const Pixels x = size.width * step / 1000;
    const bool is_free =
        100 * count([&](const Rect& box) { return box.x < x && x < box.right(); }) <=
        count([](const Rect&) { return true; });
    if (!is_free || start == 0) start = is_free ? x : 0;
    if (start == 0 || x - start < widest) continue;
    widest = x - start;
    gutter = (start + x) / 2;
  }
  if (count([&](const Rect& box) { return box.right() <= gutter; }) < 5 ||
      count([&](const Rect& box) { return box.x >= gutter; }) < 5)
    return {Rect::of(size)};
  return {{0, 0, gutter, size.height}, Rect::between(gutter, 0, size.width, size.height)};
}

}  // namespace

double median_of(std::vector<double> values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + (std::ssize(values) / 2);
  std::ranges::nth_element(values, middle);
  return *middle;
}

Pixels shared_width(const Rect& a, const Rect& b) {
  return std::min(a.right(), b.right()) - std::max(a.x, b.x);
}

PageLayout PageLayout::of(store::PackPage page, const iiif::PageText& text) {
  PageLayout layout{std::move(page), {}, text.rules};
  std::vector<iiif::Passage> passages = iiif::passages_of(text, iiif::Granularity::line);
  for (int block = 0; block < std::ssize(text.blocks); ++block) {
    for (const iiif::Line& line : text.blocks[block].lines)
      layout.lines.push_back(layout_line(line, std::move(passages[layout.lines.size()]), block));
  }
  std::vector<double> heights;
  std::vector<double> widths;
  const bool has_body = layout.long_lines() >= 3;
  for (const LayoutLine& line : layout.lines) {
    if (has_body && !line.is_long()) continue;
    heights.push_back(static_cast<double>(line.box.height));
    widths.push_back(line.letter_width());
  }
  layout.line_height = std::max(median_of(heights), 1.0);
  layout.letter_width = std::max(median_of(widths), 0.1);
  layout.leaves = leaves_of(layout.lines, layout.page.size);
  put_in_reading_order(layout.lines);
  return layout;
}

std::size_t PageLayout::long_lines() const {
  return std::ranges::count_if(lines, &LayoutLine::is_long);
}

int PageLayout::first_line() const {
  return static_cast<int>(std::ranges::find(lines, LineRole::text, &LayoutLine::role) -
                          lines.begin());
}

store::Place PageLayout::place_of(int line) const {
  const Rect box = line < std::ssize(lines) ? lines[line].box : Rect{};
  return {page.id, box.empty() ? PageBox{} : PageBox::of(box, page.size), line,
          line <= first_line()};
}

int PageLayout::line_at(const store::Place& place) const {
  const int count = static_cast<int>(lines.size());
  const bool has_boxes =
      std::ranges::any_of(lines, [](const LayoutLine& line) { return !line.box.empty(); });
  if (place.box.empty() || !has_boxes)
    return place.opens_page ? first_line() : std::clamp(place.line, 0, count);
  const Rect box = place.box.on(page.size);
  int best = count;
  Pixels least = INT64_MAX;
  for (int i = 0; i < count; ++i) {
    const Rect& other = lines[i].box;
    const Pixels down = other.middle_y() - box.middle_y();
    const bool is_above = 2 * -down > std::max(box.height, other.height);
    const bool is_aside = 2 * shared_width(box, other) < std::min(box.width, other.width);
    const Pixels cost =
        std::abs(down) + (is_above ? page.size.height : 0) + (is_aside ? 2 * page.size.height : 0);
    if (other == box) return i;
    if (cost >= least) continue;
    least = cost;
    best = i;
  }
  return best;
}

}  // namespace platen::indexer
