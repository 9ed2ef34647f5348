#include "imaging/pixels/raster.hpp"

#include <array>
#include <cstring>

namespace platen::imaging {
namespace {

using Quad = std::array<const std::uint8_t*, 4>;

template <int Channels>
void average(const Quad& in, std::uint8_t* out) {
  for (int c = 0; c < Channels; ++c) {
    out[c] = static_cast<std::uint8_t>((in[0][c] + in[1][c] + in[2][c] + in[3][c] + 2) / 4);
  }
  if constexpr (Channels % 2 == 0) {
    // The colour of a transparent pixel must not tint its neighbours.
    constexpr int alpha = Channels - 1;
    const int total = in[0][alpha] + in[1][alpha] + in[2][alpha] + in[3][alpha];
    if (total == 0 || total == 4 * 255) return;
    for (int c = 0; c < alpha; ++c) {
      int sum = total / 2;
      for (const std::uint8_t* pixel : in) sum += pixel[c] * pixel[alpha];
      out[c] = static_cast<std::uint8_t>(sum / total);
    }
  }
}

template <int Channels>
void halve(const Raster& source, Raster& half) {
  const auto [width, height] = source.size();
  for (Pixels y = 0; y < height; y += 2) {
    const std::uint8_t* upper = source.at(0, y);
    const std::uint8_t* lower = source.at(0, std::min(y + 1, height - 1));
    std::uint8_t* out = half.at(0, y / 2);
    for (Pixels x = 0; x < width; x += 2, out += Channels) {
      const Pixels left = x * Channels;
      const Pixels right = std::min(x + 1, width - 1) * Channels;
      average<Channels>({upper + left, upper + right, lower + left, lower + right}, out);
    }
  }
}

}  // namespace

Raster::Raster(Size size, Layout layout)
    : size_(size),
      layout_(layout),
      data_(std::make_unique_for_overwrite<std::uint8_t[]>(bytes())) {}

void Raster::paste(const Raster& source, Pixels x, Pixels y) {
  const Rect overlap = Rect::of(source.size()).moved(x, y).clipped_to(Rect::of(size_));
  if (overlap.empty()) return;
  for (Pixels row = overlap.y; row < overlap.bottom(); ++row) {
    std::memcpy(at(overlap.x, row), source.at(overlap.x - x, row - y),
                layout_.bytes(overlap.width));
  }
}

void Raster::extend_from(Size filled) {
  for (Pixels x = filled.width; x < size_.width; ++x) {
    for (Pixels y = 0; y < filled.height; ++y) {
      std::memcpy(at(x, y), at(x - 1, y), layout_.bytes(1));
    }
  }
  for (Pixels y = filled.height; y < size_.height; ++y) {
    std::memcpy(at(0, y), at(0, y - 1), layout_.bytes(size_.width));
  }
}

Raster Raster::halved() const {
  constexpr std::array by_channels{halve<1>, halve<2>, halve<3>, halve<4>};
  Raster half(size_.reduced(2), layout_);
  by_channels[layout_.channels() - 1](*this, half);
  return half;
}

}  // namespace platen::imaging
