#pragma once

#include "imaging/metadata/embedded.hpp"

namespace platen::imaging::metadata {

/// Reads the tags of a TIFF or of an Exif packet. Throws only a transient failure of the source.
EmbeddedMetadata read_exif(const ByteSource& tiff);

}  // namespace platen::imaging::metadata
