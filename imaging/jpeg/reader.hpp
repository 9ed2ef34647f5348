#pragma once

#include "imaging/readers/reader.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::jpeg {

/// Reads a JPEG's headers. The image's levels are the sizes that libjpeg can shrink to as it
/// decodes.
StoredImage read(const ByteSource& source);

/// A part to decode from a JPEG that is known to be sRGB or grey, such as a stored tile.
struct PlainPart {
  Pixels factor = 1;  ///< 1, 2, 4 or 8.
  Size size;          ///< The size of the whole JPEG, reduced by `factor`.
  Rect pixels;
};

/// Decodes a part into `out` at (x, y). Throws Fault::damaged_file if the JPEG's size does not
/// match `part`, or its colours do not match `out`.
void decode_plain(const ByteSource& source, const PlainPart& part, Raster& out, Pixels x, Pixels y);

}  // namespace platen::imaging::jpeg
