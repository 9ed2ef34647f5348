#pragma once

#include "support/geometry.hpp"

namespace platen::iiif {

/// The tile size that an image service offers, and its limits on the size of a reply.
struct Policy {
  Pixels tile_size = 512;
  Pixels max_area = 128'000'000;
  Pixels max_width = 0;  ///< `max_width` and `max_height` are both 0 if only the area is limited.
  Pixels max_height = 0;
  /// Decides what `!w,h` gives in 3.0 if the box is larger than the region. False gives an error,
  /// as the validator wants. True gives the region's own size, as the specification's text says.
  bool fit_oversize_box = false;

  [[nodiscard]] bool allows(Size size) const {
    return size.width <= max_area / size.height &&
           (max_width == 0 || size.fits_in({max_width, max_height}));
  }
};

}  // namespace platen::iiif
