#pragma once

#include "imaging/pixels/rows.hpp"

namespace platen::imaging {

/// Scales `area` of the source, given in units of 1/`subdivision` pixel, to `size`, with a Lanczos
/// filter of three lobes. Colours must be premultiplied if there is alpha.
RowsPointer resample(RowsPointer source, const Rect& area, Pixels subdivision, Size size);

/// About how much memory `resample` takes.
std::size_t resample_memory(Size source, Size size, Layout layout);

}  // namespace platen::imaging
