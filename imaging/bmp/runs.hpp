#pragma once

#include "imaging/bmp/header.hpp"

namespace platen::imaging::bmp {

/// Decodes a run-length BMP into one palette index for each pixel, with the rows in the file's
/// order. Pixels that the file skips get index 0. Throws Fault::damaged_file.
Raster expand_runs(const ByteSource& source, const Header& header);

}  // namespace platen::imaging::bmp
