#pragma once

#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "support/error.hpp"

namespace platen::fuzz {

/// Each target defines it. It may refuse its input with an Error, and with nothing else.
void try_input(std::string_view input);

inline void require(bool holds) {
  if (!holds) std::abort();
}

}  // namespace platen::fuzz
