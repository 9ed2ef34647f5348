#pragma once

#include "imaging/readers/reader.hpp"
#include "imaging/tiff/pages.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::tiff {

/// Reads the headers of a TIFF's page, by default the first, with its pyramid if it has one.
/// Unusual samples, such as floats and CIELAB, go through libvips.
StoredImage read(const ByteSource& source, const Page& page = {});

}  // namespace platen::imaging::tiff
