#include "imaging/pictures/descriptor.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "imaging/pictures/grey_image.hpp"

namespace platen::imaging {
namespace {

constexpr Pixels side = 60;
constexpr Pixels tone_cells = 12;
constexpr Pixels edge_cells = 5;
constexpr int directions = 4;
/// Of each half of a descriptor, as a vector.
constexpr float length = 400;

/// The picture's own frame is left out: it is alike in all, and boxes differ most at their edges.
constexpr Rect inner{3, 3, side - 6, side - 6};

std::vector<float> tones_of(const GreyImage& image) {
  GreyImage contrast = image.blurred(2);
  const GreyImage surroundings = image.blurred(7);
  std::ranges::transform(contrast.values, surroundings.values, contrast.values.begin(),
                         std::minus());
  return contrast.part(inner, {tone_cells, tone_cells}).values;
}

std::vector<float> edges_of(const GreyImage& sharp) {
  const GreyImage image = sharp.blurred(0.8);
  std::vector<GreyImage> strengths(directions, GreyImage(image.size));
  for (Pixels y = inner.y; y < inner.bottom(); ++y) {
    for (Pixels x = inner.x; x < inner.right(); ++x) {
      const float across = image.at(x + 1, y) - image.at(x - 1, y);
      const float down = image.at(x, y + 1) - image.at(x, y - 1);
      const float place = ((std::atan2(down, across) / std::numbers::pi_v<float>)+1) * directions;
      const auto before = static_cast<int>(place);
      const float strength = std::hypot(across, down);
      const float past = place - static_cast<float>(before);
      strengths[before % directions].at(x, y) += strength * (1 - past);
      strengths[(before + 1) % directions].at(x, y) += strength * past;
    }
  }
  std::vector<float> edges;
  for (const GreyImage& each : strengths) {
    const auto cells = each.blurred(2).part(inner, {edge_cells, edge_cells}).values;
    const float mean = std::reduce(cells.begin(), cells.end()) / static_cast<float>(cells.size());
    for (const float cell : cells) edges.push_back(cell - mean);
  }
  return edges;
}

/// False if they are all the same.
bool append_normalised(std::vector<float> values, ImageDescriptor& descriptor) {
  const float mean = std::reduce(values.begin(), values.end()) / static_cast<float>(values.size());
  for (float& value : values) value -= mean;
  const float norm =
      std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0F));
  if (norm < 1e-3) return false;
  for (const float value : values)
    descriptor.push_back(
        static_cast<std::int8_t>(std::clamp(std::round(value * length / norm), -127.0F, 127.0F)));
  return true;
}

}  // namespace

ImageDescriptor descriptor_of(const Master& master, const Rect& region,
                              const RenderOptions& options) {
  const GreyImage image = GreyImage::of(master, region, {side, side}, options);
  ImageDescriptor descriptor;
  if (append_normalised(tones_of(image), descriptor) &&
      append_normalised(edges_of(image), descriptor))
    return descriptor;
  return {};
}

double similarity(std::span<const std::int8_t> a, std::span<const std::int8_t> b) {
  if (a.size() != b.size()) return 0;
  return std::min(std::inner_product(a.begin(), a.end(), b.begin(), 0) / (2.0 * length * length),
                  1.0);
}

}  // namespace platen::imaging
