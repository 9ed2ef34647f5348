#include "indexer/articles/reading_order.hpp"

#include <algorithm>
#include <span>

#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

using Lines = std::span<LayoutLine>;

constexpr int deepest_nesting = 12;

/// Such an order keeps stepping from one column to the next, and back.
bool reads_across(const std::vector<LayoutLine>& lines) {
  int steps = 0;
  int sideways = 0;
  for (std::size_t i = 1; i < lines.size(); ++i) {
    const Rect& before = lines[i - 1].box;
    const Rect& now = lines[i].box;
    if (!lines[i - 1].is_long() || !lines[i].is_long() || now.empty()) continue;
    ++steps;
    if (shared_width(before, now) <= 0 && std::abs(now.y - before.y) < 3 * now.height) ++sideways;
  }
  return sideways >= 5 && 3 * sideways > steps;
}

bool crosses(const LayoutLine& line, Pixels x) {
  return line.box.x < x && x < line.box.right();
}

/// The upright that the fewest lines cross, for those on its emptier side; 0 if it is all one
/// column.
Pixels gutter_of(Lines lines) {
  Pixels gutter = 0;
  double least = 3;
  for (const LayoutLine& starting : lines) {
    const Pixels x = starting.box.x;
    const auto left = std::ranges::count_if(
        lines, [&](const LayoutLine& line) { return line.box.x < x && line.box.right() <= x; });
    const auto crossing =
        std::ranges::count_if(lines, [&](const LayoutLine& line) { return crosses(line, x); });
    const auto fewer = std::min(left, std::ssize(lines) - left - crossing);
    if (fewer == 0 || 3 * crossing > std::ssize(lines)) continue;
    const double cost = static_cast<double>(crossing) / static_cast<double>(fewer);
    if (cost >= least) continue;
    least = cost;
    gutter = x;
  }
  return gutter;
}

/// `lines` are sorted from the top down. One that crosses the gutter ends a band of columns.
void order(Lines lines, bool is_reversed, int depth) {
  const Pixels gutter = depth < deepest_nesting ? gutter_of(lines) : 0;
  for (auto start = lines.begin(); gutter > 0 && start != lines.end();) {
    const auto end = std::find_if(start, lines.end(),
                                  [&](const LayoutLine& line) { return crosses(line, gutter); });
    const auto second = std::stable_partition(
        start, end, [&](const LayoutLine& line) { return (line.box.x < gutter) != is_reversed; });
    order({start, second}, is_reversed, depth + 1);
    order({second, end}, is_reversed, depth + 1);
    start = end == lines.end() ? end : end + 1;
  }
}

}  // namespace

void put_in_reading_order(std::vector<LayoutLine>& lines) {
  if (lines.size() > most_lines || !reads_across(lines)) return;
  const auto reversed = std::ranges::count_if(
      lines, [](const LayoutLine& line) { return is_right_to_left(line.text); });
  std::ranges::stable_sort(lines, {}, [](const LayoutLine& line) { return line.box.middle_y(); });
  order(lines, 2 * reversed > std::ssize(lines), 0);
}

}  // namespace platen::indexer
