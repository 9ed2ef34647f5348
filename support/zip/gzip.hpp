#pragma once

#include <string>
#include <string_view>

namespace platen {

/// Compresses for speed rather than for size.
std::string gzipped(std::string_view bytes);

}  // namespace platen
