#pragma once

#include <cstdint>

#include <sys/types.h>

namespace platen {

/// Allocations beyond it fail. `process` is 0 for this one. A lower limit that it has stays.
void limit_memory(pid_t process, std::uint64_t bytes);

}  // namespace platen
