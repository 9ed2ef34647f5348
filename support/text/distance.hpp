#pragma once

#include <cstdint>
#include <string_view>

namespace platen {

/// The fewest insertions, deletions and replacements that turn `a` into `b`. The time grows with
/// the square of that number, and not with the product of the lengths.
std::int64_t edit_distance(std::u32string_view a, std::u32string_view b);

}  // namespace platen
