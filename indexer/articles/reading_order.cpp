#include "indexer/articles/reading_order.hpp"

#include <algorithm>
#include <span>

#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

using Lines = std::span<SetLine>;

/// Such an order keeps stepping from one column to the next, and back.
bool reads_across(const std::vector<SetLine>& lines) {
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

/// The middle of the first upright gap that no line crosses; 0 if there is none.
Pixels gap_between_columns(Lines lines) {
  std::vector<Rect> boxes;
  for (const SetLine& line : lines) boxes.push_back(line.box);
  std::ranges::sort(boxes, {}, &Rect::x);
  Pixels reached = boxes.front().right();
  for (const Rect& box : boxes) {
    if (box.x >= reached && box.x > boxes.front().x) return (reached + box.x + 1) / 2;
    reached = std::max(reached, box.right());
  }
  return 0;
}

/// `lines` are sorted from the top down.
void order(Lines lines, bool is_reversed, int depth) {
  if (lines.size() < 2 || depth > 40) return;
  if (const Pixels gap = gap_between_columns(lines)) {
    const auto second = std::ranges::stable_partition(
        lines, [&](const SetLine& line) { return (line.box.x < gap) != is_reversed; });
    order(lines.first(lines.size() - second.size()), is_reversed, depth + 1);
    order(lines.last(second.size()), is_reversed, depth + 1);
    return;
  }
  // A line across the columns ends a band of them, and the widest is one if any is.
  const auto widest =
      std::ranges::max_element(lines, {}, [](const SetLine& line) { return line.box.width; });
  auto across = widest;
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    const auto is_crossed = [&](const SetLine& other) {
      return other.is_long() && shared_width(other.box, line->box) > 0;
    };
    Pixels leftmost_end = INT64_MAX;
    Pixels rightmost_start = 0;
    for (const SetLine& other : lines) {
      if (!is_crossed(other)) continue;
      leftmost_end = std::min(leftmost_end, other.box.right());
      rightmost_start = std::max(rightmost_start, other.box.x);
    }
    if (leftmost_end > rightmost_start) continue;
    across = line;
    break;
  }
  const auto before = static_cast<std::size_t>(across - lines.begin());
  order(lines.first(before), is_reversed, depth + 1);
  order(lines.subspan(before + 1), is_reversed, depth + 1);
}

}  // namespace

void put_in_reading_order(std::vector<SetLine>& lines) {
  if (!reads_across(lines)) return;
  const auto reversed =
      std::ranges::count_if(lines, [](const SetLine& line) { return is_right_to_left(line.text); });
  std::ranges::stable_sort(lines, {}, [](const SetLine& line) { return line.box.middle_y(); });
  order(lines, 2 * reversed > std::ssize(lines), 0);
}

}  // namespace platen::indexer
