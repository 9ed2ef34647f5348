#pragma once

#include <cstddef>

#include "iiif/image/plan.hpp"
#include "imaging/pixels/raster.hpp"

namespace platen::imaging {

/// The most memory that encoding a plan's pixels takes, whatever they show. `master` is the layout
/// of the source image.
std::size_t encoder_memory(const iiif::Plan& plan, Layout master);

}  // namespace platen::imaging
