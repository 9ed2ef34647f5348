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
  Size chunk;  ///< A tile, or a strip.
  bool planar = false;
  bool is_reduced = false;  ///< Marked as a smaller copy of another.
  int samples = 1;
  int bits = 8;
  int sample_format = SAMPLEFORMAT_UINT;
  int photometric = PHOTOMETRIC_MINISBLACK;
  int compression = COMPRESSION_NONE;

  /// The directory that the handle is at.
  static Directory read(const Handle& handle);

  [[nodiscard]] bool is_jpeg_ycc() const {
    return photometric == PHOTOMETRIC_YCBCR && compression == COMPRESSION_JPEG && !planar;
  }
};

/// Nothing for samples that only libvips can interpret, such as floats and CIELAB.
std::optional<SampleFormat> read_sample_format(const Handle& handle, const Directory& directory);

}  // namespace platen::imaging::tiff
