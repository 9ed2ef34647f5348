#pragma once

#include <string>
#include <string_view>

namespace platen {

/// Orders names as people do: 2 before 10, whatever the letter case. A strict total order: names
/// that differ only in case or leading zeros fall back on their bytes.
bool natural_less(std::string_view a, std::string_view b);

/// A sort key whose bytes put paths in natural order (2 before 10), name by name. Names that differ
/// only in case or leading zeros get equal keys.
std::string natural_key(std::string_view path);

}  // namespace platen
