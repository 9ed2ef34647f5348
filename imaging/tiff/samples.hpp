#pragma once

#include <span>

#include "imaging/tiff/directory.hpp"

namespace platen::imaging::tiff {

/// Turns what libtiff decodes into pixels. Thread-safe.
class SampleConverter {
 public:
  SampleConverter(const Directory& directory, const SampleFormat& format)
      : mapper_(format), bits_(directory.bits), samples_(directory.samples) {}

  [[nodiscard]] const ChannelMapper& mapper() const { return mapper_; }

  /// `planes` has the row of each plane, or the one row of interleaved samples.
  void convert(std::span<const std::uint8_t* const> planes, std::uint8_t* out, Pixels count) const;

  /// Decodes a tile or strip of a directory that `needs_rgba_interface`.
  [[nodiscard]] Raster read_through_rgba(const Handle& handle, const Rect& chunk) const;

 private:
  ChannelMapper mapper_;
  int bits_;
  int samples_;
};

}  // namespace platen::imaging::tiff
