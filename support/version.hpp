#pragma once

#include <string_view>

namespace platen {

/// The release, as in CMakeLists.txt.
std::string_view program_version();

}  // namespace platen
