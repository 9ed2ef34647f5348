#pragma once

#include "imaging/masters/formats.hpp"
#include "imaging/masters/reader.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::vips {

/// A master that is decoded from the top. JPEG and WebP have the levels that their decoders can
/// shrink to. `chunk_bytes` is what the decoder must hold at once, where the caller knows.
StoredImage read(const ByteSource& source, MasterFormat format, std::size_t chunk_bytes = 0);

}  // namespace platen::imaging::vips
