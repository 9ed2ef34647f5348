#pragma once

#include <cstddef>
#include <span>

#include "support/geometry.hpp"

namespace platen::iiif {

/// The image reduced by a whole factor: pixel i stands for the full pixels from i * factor on.
/// JPEG 2000 rounds its size up and TIFF rounds it down, so it may lack the last row or column.
struct Level {
  Pixels factor = 1;
  Size size;
};

/// Where the pixels for a region at a size come from.
struct SourceWindow {
  std::size_t level = 0;
  /// The level's pixels to read. Where the level lacks its last row or column, this reaches past
  /// it.
  Rect pixels;
  /// The region inside `pixels`, in units of 1/factor pixel.
  Rect exact;
  /// False if `pixels` is the answer as it stands.
  bool needs_resampling = false;
};

/// Picks the coarsest level that need not be enlarged. `levels` start with the full image and get
/// coarser.
SourceWindow choose_source_window(std::span<const Level> levels, const Rect& region, Size size);

}  // namespace platen::iiif
