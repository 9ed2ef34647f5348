#pragma once

#include <optional>
#include <vector>

#include "iiif/image/policy.hpp"
#include "support/geometry.hpp"

namespace platen::iiif {

/// The scale factors 1, 2, 4 and so on, up to the first at which the image fits one tile.
std::vector<Pixels> scale_factors(Size image, const Policy& policy);

/// The whole image at each scale factor that the limits allow, smallest first. Rounded up, because
/// OpenSeadragon derives other tile URLs from any other rounding.
std::vector<Size> listed_sizes(Size image, const Policy& policy);

constexpr Pixels usual_thumbnail = 300;

/// The size that `!side,side` gives, or less if the image or the limits are smaller.
Size thumbnail_size(Size image, const Policy& policy, Pixels side = usual_thumbnail);

/// The region of the tile in this column and row of a scale factor.
Rect tile_region(Size image, Pixels tile_size, Pixels factor, Pixels column, Pixels row);

/// If `region` at `width` is a tile or a size that info.json lists, returns the listed height.
std::optional<Pixels> listed_height(Size image, const Rect& region, Pixels width,
                                    const Policy& policy);

}  // namespace platen::iiif
