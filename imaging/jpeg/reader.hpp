#pragma once

#include "imaging/masters/reader.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::jpeg {

/// A JPEG, with the levels that libjpeg can shrink to as it decodes.
StoredImage read(const ByteSource& source);

/// Of a JPEG that is known to be sRGB or grey.
struct PlainPart {
  Pixels factor = 1;  ///< 1, 2, 4 or 8.
  Size size;          ///< Of the whole, reduced by that.
  Rect pixels;
};

/// Decodes a part into `out` at (x, y). Throws Fault::bad_master if size or colours are others.
void decode_plain(const ByteSource& source, const PlainPart& part, Raster& out, Pixels x, Pixels y);

}  // namespace platen::imaging::jpeg
