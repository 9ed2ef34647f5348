#pragma once

#include "imaging/masters/formats.hpp"
#include "imaging/masters/reader.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::vips {

/// A PNG, a WebP with the levels that its decoder can shrink to, or a TIFF. `chunk_bytes` is what
/// the decoder must hold at once, where the caller knows, and `directory` counts those of a TIFF.
StoredImage read(const ByteSource& source, MasterFormat format, std::size_t chunk_bytes = 0,
                 int directory = 0);

}  // namespace platen::imaging::vips
