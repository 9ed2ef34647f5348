#pragma once

#include <string>
#include <string_view>

namespace platen {

/// Quickly rather than tightly.
std::string gzipped(std::string_view bytes);

}  // namespace platen
