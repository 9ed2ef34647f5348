#include "imaging/colour/channel_mapper.hpp"

#include <algorithm>
#include <limits>

namespace platen::imaging {
namespace {

bool needs_mapping(const SampleFormat& format) {
  std::size_t position = 0;
  const auto is_in_place = [&](const ChannelSource& source) {
    return source.component == position++ && source.bits == 8 * format.bytes_per_sample &&
           !source.inverted && source.palette.empty();
  };
  return format.is_ycc || format.components != format.channels.size() ||
         !std::ranges::all_of(format.channels, is_in_place);
}

std::uint16_t rescale(std::uint64_t value, std::uint64_t from_most, std::uint64_t to_most) {
  return static_cast<std::uint16_t>(((value * to_most) + (from_most / 2)) / from_most);
}

std::vector<std::uint16_t> values_of(const ChannelSource& source, int out_bits) {
  const std::size_t most = (1U << source.bits) - 1;
  const std::size_t out_most = (1U << out_bits) - 1;
  std::vector<std::uint16_t> values(most + 1);
  for (std::size_t sample = 0; sample <= most; ++sample) {
    values[sample] =
        source.palette.empty()
            ? rescale(source.inverted ? most - sample : sample, most, out_most)
            : rescale(source.palette[std::min(sample, source.palette.size() - 1)], 65535, out_most);
  }
  return values;
}

template <class Sample>
void ycc_to_rgb(Sample* pixel) {
  constexpr float most = std::numeric_limits<Sample>::max();
  constexpr float middle = (most + 1) / 2;
  const float luma = pixel[0];
  const float blue = pixel[1] - middle;
  const float red = pixel[2] - middle;
  const auto fit = [&](float value) {
    return static_cast<Sample>(std::clamp(value + 0.5F, 0.0F, most));
  };
  pixel[0] = fit(luma + (1.402F * red));
  pixel[1] = fit(luma - (0.344136F * blue) - (0.714136F * red));
  pixel[2] = fit(luma + (1.772F * blue));
}

}  // namespace

ChannelMapper::ChannelMapper(const SampleFormat& format)
    : converter_(format.space, 8 * format.bytes_per_sample),
      components_(format.components),
      bytes_per_sample_(format.bytes_per_sample),
      is_ycc_(format.is_ycc) {
  if (!needs_mapping(format)) return;
  for (const ChannelSource& source : format.channels) {
    channels_.push_back({source.component, values_of(source, 8 * format.bytes_per_sample)});
  }
}

template <class Sample>
void ChannelMapper::map_and_convert(const Sample* samples, std::uint8_t* out, Pixels count) const {
  const std::size_t stride = channels_.size();
  std::vector<Sample> mapped(count * stride);
  for (std::size_t c = 0; c < stride; ++c) {
    const Sample* in = samples + channels_[c].component;
    const std::uint16_t* values = channels_[c].values.data();
    const std::size_t mask = channels_[c].values.size() - 1;
    for (Pixels i = 0; i < count; ++i, in += components_) {
      mapped[(i * stride) + c] = static_cast<Sample>(values[*in & mask]);
    }
  }
  if (is_ycc_) {
    for (Pixels i = 0; i < count; ++i) ycc_to_rgb(&mapped[i * stride]);
  }
  converter_.convert(mapped.data(), out, count);
}

void ChannelMapper::convert(const void* samples, std::uint8_t* out, Pixels count) const {
  if (channels_.empty()) {
    converter_.convert(samples, out, count);
  } else if (bytes_per_sample_ == 1) {
    map_and_convert(static_cast<const std::uint8_t*>(samples), out, count);
  } else {
    map_and_convert(static_cast<const std::uint16_t*>(samples), out, count);
  }
}

}  // namespace platen::imaging
