#include "support/process/memory_limit.hpp"

#include <sys/resource.h>

namespace platen {

void limit_memory([[maybe_unused]] pid_t process, [[maybe_unused]] std::uint64_t bytes) {
// A sanitizer maps terabytes for its own use.
#ifndef PLATEN_SANITIZED
  const rlimit memory{bytes, bytes};
  prlimit(process, RLIMIT_DATA, &memory, nullptr);
#endif
}

}  // namespace platen
