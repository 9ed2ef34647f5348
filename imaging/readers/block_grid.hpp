#pragma once

#include <vector>

#include "support/geometry.hpp"

namespace platen::imaging {

/// Divides a pyramid level into the blocks that its format can decode without wasted work.
struct BlockGrid {
  /// The edges of the blocks, ascending from 0 to the level's width or height.
  std::vector<Pixels> x_cuts;
  std::vector<Pixels> y_cuts;

  static BlockGrid regular(Size level, Size block);

  /// The blocks that overlap the window, row by row.
  [[nodiscard]] std::vector<Rect> blocks_touching(const Rect& window) const;
};

}  // namespace platen::imaging
