#pragma once

#include <cstddef>
#include <span>

#include "support/geometry.hpp"

namespace platen::iiif {

/// One level of an image pyramid: the image reduced by a whole factor, so that pixel i stands for
/// the full pixels from i * factor on. JPEG 2000 rounds the size up and TIFF rounds it down, so a
/// level may lack the last row or column.
struct Level {
  Pixels factor = 1;
  Size size;
};

/// The part of a pyramid level that must be read to give a region at a size.
struct SourceWindow {
  std::size_t level = 0;
  /// The level's pixels to read. The rectangle reaches past the level if the level lacks its last
  /// row or column.
  Rect pixels;
  /// The region inside `pixels`, in units of 1/factor pixel.
  Rect exact;
  /// False if `pixels` has the wanted region and size already.
  bool needs_resampling = false;
};

/// Picks the coarsest level that need not be enlarged. `levels` start with the full image and get
/// coarser.
SourceWindow choose_source_window(std::span<const Level> levels, const Rect& region, Size size);

}  // namespace platen::iiif
