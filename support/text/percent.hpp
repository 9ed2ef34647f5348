#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace platen {

/// Escapes all but letters, digits and `-._~`: safe as a path segment, a query value or in a
/// header.
std::string percent_encode(std::string_view text);

/// Decodes once; `+` stays a plus. Nothing if a `%` lacks its two hex digits.
std::optional<std::string> percent_decode(std::string_view text);

}  // namespace platen
