#pragma once

#include <algorithm>
#include <cstdint>

namespace platen {

/// A length or a position. 64 bits wide, so that areas and byte counts cannot overflow.
using Pixels = std::int64_t;

/// For a >= 0 and b > 0.
constexpr Pixels ceil_div(Pixels a, Pixels b) {
  return (a + b - 1) / b;
}

struct Size {
  Pixels width = 0;
  Pixels height = 0;

  [[nodiscard]] constexpr Pixels area() const { return width * height; }
  [[nodiscard]] constexpr Pixels longer_side() const { return std::max(width, height); }
  [[nodiscard]] constexpr Size transposed() const { return {height, width}; }
  /// Divided by `factor`, rounded up.
  [[nodiscard]] constexpr Size reduced(Pixels factor) const {
    return {ceil_div(width, factor), ceil_div(height, factor)};
  }
  [[nodiscard]] constexpr bool fits_in(Size box) const {
    return width <= box.width && height <= box.height;
  }
  bool operator==(const Size&) const = default;
};

struct Rect {
  Pixels x = 0;
  Pixels y = 0;
  Pixels width = 0;
  Pixels height = 0;

  static constexpr Rect of(Size size) { return {0, 0, size.width, size.height}; }
  static constexpr Rect between(Pixels left, Pixels top, Pixels right, Pixels bottom) {
    return {left, top, std::max<Pixels>(right - left, 0), std::max<Pixels>(bottom - top, 0)};
  }

  [[nodiscard]] constexpr Pixels right() const { return x + width; }
  [[nodiscard]] constexpr Pixels bottom() const { return y + height; }
  [[nodiscard]] constexpr Pixels middle_x() const { return x + (width / 2); }
  [[nodiscard]] constexpr Pixels middle_y() const { return y + (height / 2); }
  [[nodiscard]] constexpr bool holds_middle_of(const Rect& other) const {
    return other.middle_x() >= x && other.middle_x() < right() && other.middle_y() >= y &&
           other.middle_y() < bottom();
  }
  [[nodiscard]] constexpr Size size() const { return {width, height}; }
  [[nodiscard]] constexpr bool empty() const { return width <= 0 || height <= 0; }
  [[nodiscard]] constexpr Rect moved(Pixels dx, Pixels dy) const {
    return {x + dx, y + dy, width, height};
  }
  [[nodiscard]] constexpr Rect clipped_to(const Rect& other) const {
    return between(std::max(x, other.x), std::max(y, other.y), std::min(right(), other.right()),
                   std::min(bottom(), other.bottom()));
  }
  bool operator==(const Rect&) const = default;
};

}  // namespace platen
