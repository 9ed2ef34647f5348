#pragma once

#include <optional>
#include <vector>

#include "iiif/image/policy.hpp"
#include "support/geometry.hpp"

namespace platen::iiif {

/// 1, 2, 4 and so on, up to the first at which the image fits one tile.
std::vector<Pixels> scale_factors(Size image, const Policy& policy);

/// The whole image at each scale factor that the limits allow, smallest first. Rounded up, because
/// OpenSeadragon derives other tile URLs from any other rounding.
std::vector<Size> listed_sizes(Size image, const Policy& policy);

constexpr Pixels usual_thumbnail = 300;

/// What `!side,side` gives, or all that a smaller image or the limits allow.
Size thumbnail_size(Size image, const Policy& policy, Pixels side = usual_thumbnail);

/// The region of the tile in this column and row of a scale factor.
Rect tile_region(Size image, Pixels tile_size, Pixels factor, Pixels column, Pixels row);

/// If `region` at `width` is a tile or a size that info.json lists, its height.
std::optional<Pixels> listed_height(Size image, const Rect& region, Pixels width,
                                    const Policy& policy);

}  // namespace platen::iiif
