#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace platen {

/// How much more memory can be had before a limit is reached.
struct MemoryRoom {
  std::uint64_t bytes = UINT64_MAX;
  std::string_view limit;  ///< The name of the nearest limit, for messages.
  bool is_shared = true;   ///< Whether other processes count against that limit too.
};

/// The memory left under the limits that processes share: the machine's available memory, and the
/// limits of this process's cgroup and every cgroup above it. Cached files count as free, and swap
/// does not count. `root` holds proc/ and the mounted cgroups.
MemoryRoom shared_memory_room(const std::filesystem::path& root = "/");

/// The memory left to this process now, under the shared limits, RLIMIT_AS and RLIMIT_DATA.
MemoryRoom own_memory_room();

/// The memory that a new child process would have. It inherits the limits, but not the usage.
MemoryRoom helper_memory_room();

}  // namespace platen
