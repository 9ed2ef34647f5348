#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "support/geometry.hpp"

namespace platen::imaging {

/// The channels of a pixel. After decoding, all pixels are 8-bit sRGB or grey, with or without
/// straight alpha.
struct Layout {
  int colours = 3;  ///< 1 or 3
  bool alpha = false;

  [[nodiscard]] constexpr int channels() const { return colours + (alpha ? 1 : 0); }
  [[nodiscard]] constexpr std::size_t bytes(Pixels count) const { return count * channels(); }
  bool operator==(const Layout&) const = default;
};

/// A rectangle of pixels in memory, row after row without padding. It starts uninitialised.
class Raster {
 public:
  Raster() = default;
  Raster(Size size, Layout layout);

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] Layout layout() const { return layout_; }
  [[nodiscard]] std::size_t bytes() const { return layout_.bytes(size_.area()); }

  [[nodiscard]] std::uint8_t* at(Pixels x, Pixels y) { return data_.get() + offset(x, y); }
  [[nodiscard]] const std::uint8_t* at(Pixels x, Pixels y) const {
    return data_.get() + offset(x, y);
  }

  /// Copies `source` with its top left corner at (x, y), and clips what lies outside.
  void paste(const Raster& source, Pixels x, Pixels y);

  /// Fills everything right of and below `filled` by repeating that area's last column and row.
  void extend_from(Size filled);

  /// Half the size, rounded up: each pixel is the mean of up to four.
  [[nodiscard]] Raster halved() const;

 private:
  [[nodiscard]] std::size_t offset(Pixels x, Pixels y) const {
    return layout_.bytes((y * size_.width) + x);
  }

  Size size_;
  Layout layout_;
  std::unique_ptr<std::uint8_t[]> data_;
};

}  // namespace platen::imaging
