#pragma once

#include <cstdint>
#include <vector>

#include "imaging/colour/converter.hpp"

namespace platen::imaging {

/// Where one colour or alpha channel comes from.
struct ChannelSource {
  std::size_t component = 0;
  int bits = 8;  ///< 1 to 16
  bool inverted = false;
  std::vector<std::uint16_t> palette;  ///< If not empty, samples are indices into it.
};

/// What the interleaved samples of a decoder mean.
struct SampleFormat {
  ColourSpace space;
  std::vector<ChannelSource> channels;  ///< One for each channel of the space, alpha last.
  std::size_t components = 0;           ///< Samples in a pixel.
  int bytes_per_sample = 1;             ///< 1 or 2
  bool is_ycc = false;                  ///< The first three channels are sYCC.
};

/// Turns samples of any depth and order into 8-bit sRGB. Thread-safe.
class ChannelMapper {
 public:
  explicit ChannelMapper(const SampleFormat& format);

  [[nodiscard]] Layout output() const { return converter_.output(); }
  /// True if the samples are 8-bit sRGB or grey already, so `convert` can be skipped.
  [[nodiscard]] bool changes_nothing() const {
    return channels_.empty() && converter_.changes_nothing();
  }

  void convert(const void* samples, std::uint8_t* out, Pixels count) const;

 private:
  struct Channel {
    std::size_t component = 0;
    std::vector<std::uint16_t> values;  ///< By sample, at the converter's depth.
  };

  template <class Sample>
  void map_and_convert(const Sample* samples, std::uint8_t* out, Pixels count) const;

  ColourConverter converter_;
  std::vector<Channel> channels_;  ///< Empty if the converter can read the samples as they are.
  std::size_t components_;
  int bytes_per_sample_;
  bool is_ycc_;
};

}  // namespace platen::imaging
