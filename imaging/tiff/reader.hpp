#pragma once

#include "imaging/masters/reader.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::tiff {

/// The first page of a TIFF, with its pyramid if it has one. Tiles are decoded one by one with
/// libtiff; strips and unusual samples go through libvips.
StoredImage read(const ByteSource& source);

}  // namespace platen::imaging::tiff
