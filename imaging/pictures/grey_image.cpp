#include "imaging/pictures/grey_image.hpp"

#include <cmath>

namespace platen::imaging {
namespace {

/// The result is transposed, so that doing it twice covers both directions.
GreyImage blurred_across(const GreyImage& image, const std::vector<float>& weights) {
  GreyImage result(image.size.transposed());
  const Pixels reach = std::ssize(weights) - 1;
  for (Pixels y = 0; y < image.size.height; ++y) {
    for (Pixels x = 0; x < image.size.width; ++x) {
      float sum = 0;
      float total = 0;
      for (Pixels near = std::max<Pixels>(x - reach, 0);
           near < std::min(x + reach + 1, image.size.width); ++near) {
        sum += weights[std::abs(near - x)] * image.at(near, y);
        total += weights[std::abs(near - x)];
      }
      result.at(y, x) = sum / total;
    }
  }
  return result;
}

}  // namespace

GreyImage GreyImage::of(const Master& master, const Rect& region, Size size,
                        const RenderOptions& options) {
  const RowsPointer rows = render_rows(master, {region, size, {}, iiif::Quality::gray}, options);
  GreyImage image(size);
  for (Pixels y = 0; y < size.height; ++y) {
    const std::uint8_t* row = rows->next();
    for (Pixels x = 0; x < size.width; ++x) image.at(x, y) = static_cast<float>(row[x]) / 255;
  }
  return image;
}

GreyImage GreyImage::part(const Rect& region, Size to) const {
  GreyImage result(to);
  for (Pixels y = 0; y < to.height; ++y) {
    for (Pixels x = 0; x < to.width; ++x) {
      const Rect covered = Rect::between(x * region.width / to.width, y * region.height / to.height,
                                         ceil_div((x + 1) * region.width, to.width),
                                         ceil_div((y + 1) * region.height, to.height))
                               .moved(region.x, region.y);
      float sum = 0;
      for (Pixels row = covered.y; row < covered.bottom(); ++row) {
        for (Pixels column = covered.x; column < covered.right(); ++column) sum += at(column, row);
      }
      result.at(x, y) = sum / static_cast<float>(covered.size().area());
    }
  }
  return result;
}

GreyImage GreyImage::blurred(double deviation) const {
  std::vector<float> weights;
  for (int distance = 0; distance <= 3 * deviation; ++distance)
    weights.push_back(static_cast<float>(std::exp(-0.5 * std::pow(distance / deviation, 2))));
  return blurred_across(blurred_across(*this, weights), weights);
}

}  // namespace platen::imaging
