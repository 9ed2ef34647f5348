#pragma once

#include "imaging/masters/reader.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::jpeg {

/// A JPEG, with the levels that libjpeg can shrink to as it decodes.
StoredImage read(const ByteSource& source);

/// A small JPEG that is known to be sRGB or grey, reduced by 1, 2, 4 or 8. Throws Fault::bad_master
/// unless that gives `size` and `layout`.
Raster decode_plain(const ByteSource& source, Pixels factor, Size size, Layout layout);

}  // namespace platen::imaging::jpeg
