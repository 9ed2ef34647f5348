#pragma once

#include <cstdint>
#include <vector>

#include "imaging/render.hpp"

namespace platen::imaging {

/// A small picture to compute with: one value a pixel, from 0 for black to 1 for white.
struct GreyImage {
  explicit GreyImage(Size of_size) : size(of_size), values(of_size.area()) {}

  static GreyImage of(const Master& master, const Rect& region, Size size,
                      const RenderOptions& options);

  [[nodiscard]] float& at(Pixels x, Pixels y) { return values[(y * size.width) + x]; }
  [[nodiscard]] float at(Pixels x, Pixels y) const { return values[(y * size.width) + x]; }

  /// Scales a region to the size `to`. Each new pixel is the mean of the pixels that it covers.
  [[nodiscard]] GreyImage part(const Rect& region, Size to) const;
  /// Blurs with a Gaussian of this standard deviation, in pixels.
  [[nodiscard]] GreyImage blurred(double deviation) const;

  Size size;
  std::vector<float> values;
};

}  // namespace platen::imaging
