#pragma once

#include "imaging/masters/formats.hpp"
#include "imaging/masters/reader.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::vips {

/// What the caller knows of a file, and libvips does not tell.
struct Hints {
  std::size_t chunk_bytes = 0;  ///< What the decoder holds at once.
  bool extra_channel_is_alpha = true;
};

/// A master that is decoded from the top. JPEG and WebP have the levels that their decoders can
/// shrink to.
StoredImage read(const ByteSource& source, MasterFormat format, const Hints& hints = {});

}  // namespace platen::imaging::vips
