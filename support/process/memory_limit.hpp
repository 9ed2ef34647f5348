#pragma once

#include <cstdint>

#include <sys/types.h>

namespace platen {

/// Makes a process's allocations beyond `bytes` fail. `process` is 0 for the calling process. If
/// the process already has a lower limit, that limit stays.
void limit_memory(pid_t process, std::uint64_t bytes);

}  // namespace platen
