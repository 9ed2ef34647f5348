#include "imaging/colour/channel_mapper.hpp"

#include <algorithm>
#include <limits>

namespace platen::imaging {
namespace {

/// More than 8 bits are worth carrying only as far as a profile.
int working_bits(const ColourSpace& space, const std::vector<ChannelSource>& sources) {
  const bool deep = std::ranges::any_of(sources, [](const auto& source) { return source.bits > 8; });
  return deep && !space.profile.empty() ? 16 : 8;
}

bool is_plain(const ChannelSource& source) {
  return source.bits == 8 && !source.is_signed && !source.inverted && source.palette.empty();
}

std::uint16_t rescale(std::uint64_t value, std::uint64_t from_most, std::uint64_t to_most) {
  return static_cast<std::uint16_t>(((value * to_most) + (from_most / 2)) / from_most);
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

ChannelMapper::ChannelMapper(const ColourSpace& space, const std::vector<ChannelSource>& sources,
                             bool ycc)
    : converter_(space, working_bits(space, sources)),
      ycc_(ycc),
      is_plain_rgb_(!ycc && sources.size() == 3 && std::ranges::all_of(sources, is_plain)) {
  const std::uint64_t out_most = (1U << converter_.bits()) - 1;
  for (const ChannelSource& source : sources) {
    const int bits = std::min(source.bits, 16);
    const std::size_t most = (1U << bits) - 1;
    Channel channel{source.component, source.bits - bits, source.is_signed ? 1 << (bits - 1) : 0};
    for (std::size_t sample = 0; sample <= most; ++sample) {
      channel.values.push_back(
          source.palette.empty()
              ? rescale(source.inverted ? most - sample : sample, most, out_most)
              : rescale(source.palette[std::min(sample, source.palette.size() - 1)], 65535, out_most));
    }
    channels_.push_back(std::move(channel));
  }
}

template <class Sample>
void ChannelMapper::interleave(std::span<const std::int32_t* const> components, Sample* out,
                               Pixels count) const {
  if (is_plain_rgb_) {
    const std::int32_t* __restrict red = components[channels_[0].component];
    const std::int32_t* __restrict green = components[channels_[1].component];
    const std::int32_t* __restrict blue = components[channels_[2].component];
    for (Pixels i = 0; i < count; ++i) {
      out[3 * i] = static_cast<Sample>(red[i]);
      out[(3 * i) + 1] = static_cast<Sample>(green[i]);
      out[(3 * i) + 2] = static_cast<Sample>(blue[i]);
    }
    return;
  }
  const std::size_t stride = channels_.size();
  for (std::size_t c = 0; c < stride; ++c) {
    const Channel& channel = channels_[c];
    const std::int32_t* in = components[channel.component];
    const std::uint16_t* values = channel.values.data();
    const std::size_t mask = channel.values.size() - 1;
    const int shift = channel.shift;
    const std::size_t offset = channel.offset;
    for (Pixels i = 0; i < count; ++i) {
      out[(i * stride) + c] = static_cast<Sample>(values[((in[i] >> shift) + offset) & mask]);
    }
  }
  if (ycc_) {
    for (Pixels i = 0; i < count; ++i) ycc_to_rgb(out + (i * stride));
  }
}

void ChannelMapper::convert(std::span<const std::int32_t* const> components, std::uint8_t* out,
                            Pixels count) const {
  if (converter_.changes_nothing()) {
    interleave(components, out, count);
    return;
  }
  const auto convert_through = [&](auto samples) {
    interleave(components, samples.data(), count);
    converter_.convert(samples.data(), out, count);
  };
  if (converter_.bits() == 8) {
    convert_through(std::vector<std::uint8_t>(count * channels_.size()));
  } else {
    convert_through(std::vector<std::uint16_t>(count * channels_.size()));
  }
}

}  // namespace platen::imaging
