#pragma once

#include <string>
#include <string_view>

// The words of a finding, which come from files and models.
namespace platen::store {

constexpr std::size_t longest_description = 2000;

/// Returns the text on one line, as valid UTF-8, and cut to `longest_description` letters.
std::string tidy_description(std::string_view text);

/// The first type of illustration that the text names, such as "map" in "An old Map"; or empty.
std::string known_type_in(std::string_view text);

bool is_decoration(std::string_view type);

}  // namespace platen::store
