#pragma once

#include "imaging/readers/reader.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::vips {

/// Reads the headers of a PNG, a WebP, a GIF's first frame or a TIFF with libvips. A WebP gets the
/// levels that its decoder can shrink to. `chunk_bytes` is what the decoder must hold at once, if
/// the caller knows. `directory` is the index of a TIFF's directory.
StoredImage read(const ByteSource& source, MasterFormat format, std::size_t chunk_bytes = 0,
                 int directory = 0);

}  // namespace platen::imaging::vips
