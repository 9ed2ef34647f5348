#include "iiif/image/source_window.hpp"

namespace platen::iiif {
namespace {

/// True if a span starts on a pixel of the level, and ends on one or at the image's edge.
bool is_aligned(Pixels start, Pixels end, Pixels image_end, Pixels factor) {
  return start % factor == 0 && (end % factor == 0 || end == image_end);
}

}  // namespace

SourceWindow choose_source_window(std::span<const Level> levels, const Rect& region, Size size) {
  const Size image = levels.front().size;
  const auto is_whole_pixels_at = [&](Pixels factor) {
    return is_aligned(region.x, region.right(), image.width, factor) &&
           is_aligned(region.y, region.bottom(), image.height, factor);
  };
  const auto is_enough = [&](Pixels factor) {
    // A partly covered pixel counts only at the image's edge, where viewers round up too.
    const Size available = is_whole_pixels_at(factor)
                               ? region.size().reduced(factor)
                               : Size{region.width / factor, region.height / factor};
    return size.fits_in(available);
  };

  std::size_t level = 0;
  // The first level of the very size stands: a sliver of an edge tile has that size at several.
  while (level + 1 < levels.size() && is_enough(levels[level + 1].factor) &&
         size != region.size().reduced(levels[level].factor)) {
    ++level;
  }
  const Pixels factor = levels[level].factor;
  const Rect pixels =
      Rect::between(region.x / factor, region.y / factor, ceil_div(region.right(), factor),
                    ceil_div(region.bottom(), factor));
  return {level, pixels, region.moved(-pixels.x * factor, -pixels.y * factor),
          pixels.size() != size || !is_whole_pixels_at(factor)};
}

}  // namespace platen::iiif
