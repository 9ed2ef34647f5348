#include "imaging/pixels/orientation.hpp"

#include <array>
#include <cstring>

namespace platen::imaging {
namespace {

Rect transposed(const Rect& rect) {
  return {rect.y, rect.x, rect.height, rect.width};
}

Rect flipped(Rect rect, const Orientation& orientation, Size view) {
  if (orientation.flip_x) rect.x = view.width - rect.right();
  if (orientation.flip_y) rect.y = view.height - rect.bottom();
  return rect;
}

/// Fills `view` by walking the stored pixels from `corner`, in columns narrow enough for the cache.
template <int Channels>
void walk(const std::uint8_t* corner, std::ptrdiff_t step_x, std::ptrdiff_t step_y, Raster& view) {
  constexpr Pixels column = 128;
  const auto [width, height] = view.size();
  for (Pixels left = 0; left < width; left += column) {
    for (Pixels y = 0; y < height; ++y) {
      std::uint8_t* out = view.at(left, y);
      for (Pixels x = left; x < std::min(left + column, width); ++x, out += Channels) {
        std::memcpy(out, corner + ((x * step_x) + (y * step_y)), Channels);
      }
    }
  }
}

}  // namespace

Orientation Orientation::from_tag(int tag) {
  if (tag < 1 || tag > 8) return {};
  const int flips = (tag - 1) % 4;
  return {tag > 4, flips == 1 || flips == 2, flips >= 2};
}

Orientation Orientation::turned(int quarters) const {
  Orientation result = *this;
  for (; quarters > 0; --quarters) result = {!result.transpose, !result.flip_y, result.flip_x};
  return result;
}

int Orientation::quarter_turns() const {
  const Orientation start = is_mirrored() ? Orientation{}.mirrored() : Orientation{};
  int quarters = 0;
  while (quarters < 3 && start.turned(quarters) != *this) ++quarters;
  return quarters;
}

Rect Orientation::to_view(Rect rect, Size stored) const {
  return flipped(transpose ? transposed(rect) : rect, *this, apply(stored));
}

Rect Orientation::to_stored(Rect rect, Size stored) const {
  rect = flipped(rect, *this, apply(stored));
  return transpose ? transposed(rect) : rect;
}

Raster Orientation::to_view(Raster stored) const {
  if (*this == Orientation{}) return stored;
  const std::ptrdiff_t pixel = stored.layout().channels();
  const std::ptrdiff_t row = pixel * stored.size().width;
  const std::ptrdiff_t step_x = (transpose ? row : pixel) * (flip_x ? -1 : 1);
  const std::ptrdiff_t step_y = (transpose ? pixel : row) * (flip_y ? -1 : 1);
  const Rect corner = to_stored({0, 0, 1, 1}, stored.size());

  constexpr std::array by_channels{walk<1>, walk<2>, walk<3>, walk<4>};
  Raster view(apply(stored.size()), stored.layout());
  by_channels[pixel - 1](stored.at(corner.x, corner.y), step_x, step_y, view);
  return view;
}

}  // namespace platen::imaging
