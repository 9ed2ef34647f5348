#pragma once

#include <vector>

#include "support/geometry.hpp"

namespace platen::imaging {

/// Divides a level into the blocks that its format decodes without waste.
struct BlockGrid {
  /// Ascending, from 0 to the level's width or height.
  std::vector<Pixels> x_cuts;
  std::vector<Pixels> y_cuts;

  static BlockGrid regular(Size level, Size block);

  /// Row by row.
  [[nodiscard]] std::vector<Rect> blocks_touching(const Rect& window) const;
};

}  // namespace platen::imaging
