#pragma once

#include <string_view>

namespace platen {

/// A faster `contains`, for searching many texts of a few dozen bytes each. On such texts `find`
/// stops at every likely first byte, and `memmem` spends its time preparing.
bool short_text_contains(std::string_view text, std::string_view needle);

}  // namespace platen
