#include "indexer/articles/extract.hpp"

#include "store/contents/table.hpp"

namespace platen::indexer {
namespace {

/// A picture goes with the nearest line above it in its column, or else with the nearest below.
int line_with(const Sheet& sheet, const PageBox& picture) {
  const Rect box = picture.on(sheet.page.size);
  int nearest = sheet.first_line();
  Pixels least = INT64_MAX;
  for (int i = 0; i < std::ssize(sheet.lines) && !picture.empty(); ++i) {
    const SetLine& line = sheet.lines[i];
    if (line.role != LineRole::text ||
        2 * shared_width(line.box, box) < std::min(line.box.width, box.width))
      continue;
    const Pixels up = box.y - line.box.y;
    const Pixels cost = up > 0 ? up : sheet.page.size.height - up;
    if (cost >= least) continue;
    least = cost;
    nearest = i;
  }
  return nearest;
}

}  // namespace

Extract extract(std::span<const Sheet> sheets, Position start, Position end) {
  Extract found{.last = start};
  for (std::size_t index = start.sheet; index < sheets.size() && index <= end.sheet; ++index) {
    const Sheet& sheet = sheets[index];
    const auto holds = [&](int line) {
      return start <= Position{index, line} && Position{index, line} < end;
    };
    const bool is_reached = index < end.sheet || end.line > sheet.first_line();
    if (index > start.sheet && (!is_reached || !store::belongs_to_works(sheet.page.type))) continue;
    found.sheets.push_back(index);
    const bool is_plate = sheet.page.type == "plate";
    if (is_plate) found.pictures.push_back({index});
    for (const store::PackPicture& picture : sheet.page.pictures) {
      if (holds(line_with(sheet, picture.box)) || is_plate)
        found.pictures.push_back({index, picture});
    }
    // A plate's caption would cut a sentence in two.
    for (int i = 0; i < std::ssize(sheet.lines) && (!is_plate || index == start.sheet); ++i) {
      const SetLine& line = sheet.lines[i];
      if (!holds(i) || line.role != LineRole::text) continue;
      found.text.append(line.text).append("\n");
      found.long_lines += line.is_long() ? 1 : 0;
      found.last = {index, i};
    }
  }
  return found;
}

}  // namespace platen::indexer
