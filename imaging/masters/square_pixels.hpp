#pragma once

#include "imaging/readers/reader.hpp"

namespace platen::imaging {

/// The image in its true proportions: if its pixels are not square, as a fax's, every level is
/// stretched in the coarser direction. A tiny difference and an implausible one change nothing.
StoredImage with_square_pixels(StoredImage image);

}  // namespace platen::imaging
