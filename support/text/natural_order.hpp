#pragma once

#include <string_view>

namespace platen {

/// Orders names as people do: 2 before 10, whatever the letter case. A strict total order: names
/// that differ only in case or leading zeros fall back on their bytes.
bool natural_less(std::string_view a, std::string_view b);

}  // namespace platen
