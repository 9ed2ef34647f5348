#pragma once

#include <string>
#include <string_view>

namespace platen {

std::string base64(std::string_view bytes);
/// With the alphabet for URLs, and without padding.
std::string base64url(std::string_view bytes);

}  // namespace platen
