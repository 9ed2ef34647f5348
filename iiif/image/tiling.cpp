#include "iiif/image/tiling.hpp"

#include <algorithm>

#include "iiif/image/plan.hpp"

namespace platen::iiif {

std::vector<Pixels> scale_factors(Size image, const Policy& policy) {
  std::vector<Pixels> factors{1};
  while (image.longer_side() > policy.tile_size * factors.back()) {
    factors.push_back(factors.back() * 2);
  }
  return factors;
}

std::vector<Size> listed_sizes(Size image, const Policy& policy) {
  std::vector<Size> sizes;
  for (const Pixels factor : scale_factors(image, policy)) {
    if (policy.allows(image.reduced(factor))) sizes.push_back(image.reduced(factor));
  }
  std::ranges::reverse(sizes);
  return sizes;
}

Size thumbnail_size(Size image, const Policy& policy, Pixels side) {
  const Size box{std::min(image.width, side), std::min(image.height, side)};
  return make_plan({.size = {.form = SizeParameter::Form::confined, .pixels = box}}, image, policy)
      .size;
}

Rect tile_region(Size image, Pixels tile_size, Pixels factor, Pixels column, Pixels row) {
  const Pixels span = tile_size * factor;
  return Rect{column * span, row * span, span, span}.clipped_to(Rect::of(image));
}

std::optional<Pixels> listed_height(Size image, const Rect& region, Pixels width,
                                    const Policy& policy) {
  const Rect whole = Rect::of(image);
  for (const Pixels factor : scale_factors(image, policy)) {
    const Pixels span = policy.tile_size * factor;
    const bool is_tile = region.x % span == 0 && region.y % span == 0 &&
                         region == Rect{region.x, region.y, span, span}.clipped_to(whole);
    const Size size = region.size().reduced(factor);
    if ((is_tile || region == whole) && size.width == width) return size.height;
  }
  return std::nullopt;
}

}  // namespace platen::iiif
