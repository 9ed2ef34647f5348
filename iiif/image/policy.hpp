#pragma once

#include "support/geometry.hpp"

namespace platen::iiif {

/// What a service offers and allows.
struct Policy {
  Pixels tile_size = 512;
  Pixels max_area = 128'000'000;
  Pixels max_width = 0;  ///< Both 0 if only the area is limited.
  Pixels max_height = 0;
  /// In 3.0, `!w,h` with a box larger than the region: the validator wants an error, and the
  /// specification's text the region's own size.
  bool fit_oversize_box = false;

  [[nodiscard]] bool allows(Size size) const {
    return size.width <= max_area / size.height &&
           (max_width == 0 || size.fits_in({max_width, max_height}));
  }
};

}  // namespace platen::iiif
