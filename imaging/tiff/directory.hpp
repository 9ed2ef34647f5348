#pragma once

#include <optional>
#include <vector>

#include "imaging/colour/channel_mapper.hpp"
#include "imaging/tiff/handle.hpp"

namespace platen::imaging::tiff {

/// How one image of a TIFF is laid out.
struct Directory {
  std::uint64_t offset = 0;
  Size size;
  bool tiled = false;
  Size chunk;  ///< The size of a tile, or of a strip.
  bool planar = false;
  bool is_reduced = false;  ///< Marked as a smaller copy of another image.
  bool is_page = false;     ///< Marked as a page of a document.
  int samples = 1;
  int bits = 8;
  int sample_format = SAMPLEFORMAT_UINT;
  int photometric = PHOTOMETRIC_MINISBLACK;
  int compression = COMPRESSION_NONE;

  /// The directory that the handle is at.
  static Directory read(const Handle& handle);

  [[nodiscard]] int planes() const { return planar ? samples : 1; }
  /// The bytes in a row of one plane of a decoded tile or strip.
  [[nodiscard]] Pixels row_bytes() const {
    return ceil_div(chunk.width * (samples / planes()) * bits, 8);
  }
  [[nodiscard]] std::uint64_t chunk_bytes() const { return row_bytes() * chunk.height * planes(); }

  /// True for YCbCr that libjpeg does not turn into RGB.
  [[nodiscard]] bool needs_rgba_interface() const {
    return photometric == PHOTOMETRIC_YCBCR && (compression != COMPRESSION_JPEG || planar);
  }
  void prepare_to_decode(const Handle& handle) const;
};

/// The whole factor that reduces `full` to `level`, rounding either way, if there is such a factor.
std::optional<Pixels> reduction_factor(Size full, Size level);

/// Returns nothing for samples that only libvips can interpret, such as floats and CIELAB.
std::optional<SampleFormat> read_sample_format(const Handle& handle, const Directory& directory);

}  // namespace platen::imaging::tiff
