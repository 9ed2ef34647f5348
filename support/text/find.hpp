#pragma once

#include <string_view>

namespace platen {

/// As `contains`, for many texts of some dozen bytes. On those `find` stops at every likely first
/// byte, and `memmem` spends its time preparing.
bool short_text_contains(std::string_view text, std::string_view needle);

}  // namespace platen
