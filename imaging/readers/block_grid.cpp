#include "imaging/readers/block_grid.hpp"

#include <algorithm>

namespace platen::imaging {
namespace {

std::vector<Pixels> regular_cuts(Pixels length, Pixels step) {
  std::vector<Pixels> cuts;
  for (Pixels cut = 0; cut < length; cut += step) cuts.push_back(cut);
  cuts.push_back(length);
  return cuts;
}

}  // namespace

BlockGrid BlockGrid::regular(Size level, Size block) {
  return {regular_cuts(level.width, block.width), regular_cuts(level.height, block.height)};
}

std::vector<Rect> BlockGrid::blocks_touching(const Rect& window) const {
  const auto first_x = std::ranges::upper_bound(x_cuts, window.x) - 1;
  const auto first_y = std::ranges::upper_bound(y_cuts, window.y) - 1;
  std::vector<Rect> blocks;
  for (auto y = first_y; *y < std::min(window.bottom(), y_cuts.back()); ++y) {
    for (auto x = first_x; *x < std::min(window.right(), x_cuts.back()); ++x) {
      blocks.push_back(Rect::between(x[0], y[0], x[1], y[1]));
    }
  }
  return blocks;
}

}  // namespace platen::imaging
