#pragma once

#include "imaging/masters/reader.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::tiff {

/// The first page of a TIFF, with its pyramid if it has one. Unusual samples, such as floats and
/// CIELAB, go through libvips.
StoredImage read(const ByteSource& source);

}  // namespace platen::imaging::tiff
