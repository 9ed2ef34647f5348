#pragma once

#include "imaging/readers/reader.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::bmp {

/// Reads a BMP's headers. libvips reads BMP only through ImageMagick, which it does not trust with
/// files from elsewhere.
StoredImage read(const ByteSource& source);

}  // namespace platen::imaging::bmp
