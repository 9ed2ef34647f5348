#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "imaging/colour/converter.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::bmp {

/// How a BMP's pixels are stored.
struct Header {
  Size size;
  bool is_top_down = false;
  int bits = 0;  ///< In a pixel. Up to 8, a pixel is an index into the palette.
  bool has_runs = false;
  std::uint64_t pixels_offset = 0;
  /// Red, green and blue for every index that `bits` allows.
  std::vector<std::array<std::uint8_t, 3>> palette;
  std::array<std::uint32_t, 4> masks{};  ///< Of red, green, blue and alpha.
  ColourSpace space;
  double dots_a_metre_across = 0;
  double dots_a_metre_down = 0;

  /// The bytes in a row that has no runs, with its padding.
  [[nodiscard]] std::size_t row_bytes() const { return ceil_div(size.width * bits, 32) * 4; }
};

/// Whether a file's first 18 bytes are a BMP's. Its letters alone might start a text.
bool has_signature(std::string_view start);

/// Throws Fault::damaged_file, also if the file is too short for its pixels.
Header read_header(const ByteSource& source);

}  // namespace platen::imaging::bmp
