#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "support/geometry.hpp"

namespace platen::imaging {

class Master;
struct RenderOptions;

/// 244 bytes by which another impression of a block or plate is known: where it is darker than its
/// surroundings, and which way its edges run. Scale, inking and the paper's tone hardly change it.
using Look = std::vector<std::int8_t>;

/// Empty if the region is blank.
Look look_of(const Master& master, const Rect& region, const RenderOptions& options);

/// About 1 for the same picture, and about 0 for unrelated ones or an empty look.
double similarity(std::span<const std::int8_t> a, std::span<const std::int8_t> b);

/// Pictures that are less alike are not worth showing side by side.
constexpr double least_similarity = 0.5;

}  // namespace platen::imaging
