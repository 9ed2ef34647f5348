#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "support/geometry.hpp"

namespace platen::imaging::tiff {

/// Joins a TIFF's shared JPEG tables and one of its tiles into a JPEG file, which is marked as RGB
/// if `is_rgb`, and otherwise is YCbCr or grey. Returns nothing unless the tile is complete, 8-bit,
/// Huffman-coded and of this size.
std::optional<std::string> complete_jpeg_tile(std::string_view tables, std::string_view tile,
                                              Size size, bool is_rgb);

}  // namespace platen::imaging::tiff
