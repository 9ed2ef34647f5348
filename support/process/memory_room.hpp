#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace platen {

/// How much more memory can be had before a limit is reached.
struct MemoryRoom {
  std::uint64_t bytes = UINT64_MAX;
  std::string_view limit;  ///< The name of the nearest limit, for messages.
  bool is_shared = true;   ///< Whether other processes take from the same room.
};

/// Under the limits that all processes share: those of this one's cgroup and of every cgroup above
/// it, and the machine's available memory. Cached files count as free, and swap does not count.
/// `root` holds proc/ and the mounted cgroups.
MemoryRoom shared_memory_room(const std::filesystem::path& root = "/");

/// For this process: under the shared limits, RLIMIT_AS and RLIMIT_DATA, as they are now.
MemoryRoom own_memory_room();

/// For a process that this one starts, which inherits the limits but not what is used of them.
MemoryRoom helper_memory_room();

}  // namespace platen
