#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "imaging/colour/converter.hpp"

namespace platen::imaging {

/// Where one colour or alpha channel comes from.
struct ChannelSource {
  std::size_t component = 0;
  int bits = 8;
  bool is_signed = false;
  bool inverted = false;
  std::vector<std::uint16_t> palette;  ///< If not empty, samples are indices into it.
};

/// Turns rows of separate components, of any depth, into 8-bit sRGB. Thread-safe.
class ChannelMapper {
 public:
  /// `sources` has one entry for each channel of `space`, alpha last. With `ycc`, the first three
  /// are sYCC.
  ChannelMapper(const ColourSpace& space, const std::vector<ChannelSource>& sources, bool ycc);

  [[nodiscard]] Layout output() const { return converter_.output(); }

  /// `components` holds a row of `count` samples for each component.
  void convert(std::span<const std::int32_t* const> components, std::uint8_t* out,
               Pixels count) const;

 private:
  struct Channel {
    std::size_t component = 0;
    int shift = 0;  ///< Drops the bits beyond 16.
    int offset = 0;
    std::vector<std::uint16_t> values;  ///< By sample, at the converter's depth.
  };

  template <class Sample>
  void interleave(std::span<const std::int32_t* const> components, Sample* out, Pixels count) const;

  ColourConverter converter_;
  std::vector<Channel> channels_;
  bool ycc_;
  bool is_plain_rgb_;
};

}  // namespace platen::imaging
