#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "support/geometry.hpp"

namespace platen::imaging {

class Master;
struct RenderOptions;

/// A descriptor of 244 bytes, for recognising another print of the same woodblock or plate. It
/// records where the picture is darker than its surroundings, and which way its edges run. Scale,
/// inking and the paper's tone hardly change it.
using ImageDescriptor = std::vector<std::int8_t>;

/// Empty if the region is blank.
ImageDescriptor descriptor_of(const Master& master, const Rect& region,
                              const RenderOptions& options);

/// About 1 for the same picture, and about 0 for unrelated pictures or an empty ImageDescriptor.
double similarity(std::span<const std::int8_t> a, std::span<const std::int8_t> b);

/// Pictures with a lower `similarity` than this are not worth showing side by side.
constexpr double least_similarity = 0.5;

}  // namespace platen::imaging
