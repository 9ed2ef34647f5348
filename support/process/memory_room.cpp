#include "support/process/memory_room.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include <malloc.h>
#include <sys/resource.h>

#include "support/error.hpp"
#include "support/io/file.hpp"
#include "support/text/strings.hpp"

namespace platen {
namespace {

namespace fs = std::filesystem;

/// What one version of cgroups calls its files, and the lines of memory.stat that count cached
/// files.
struct CgroupNames {
  std::string_view mount;
  std::string_view limit;
  std::string_view usage;
  std::string_view inactive_files;
  std::string_view active_files;
};

constexpr CgroupNames version_1{"sys/fs/cgroup/memory", "memory.limit_in_bytes",
                                "memory.usage_in_bytes", "total_inactive_file ",
                                "total_active_file "};
constexpr CgroupNames version_2{"sys/fs/cgroup", "memory.max", "memory.current", "inactive_file ",
                                "active_file "};

/// Empty if this system has no such file.
std::string text_in(const fs::path& file) {
  try {
    return read_file(file);
  } catch (const Error& error) {
    if (is_transient(error)) throw;
    return "";
  }
}

/// The number on the first line that starts with `label`.
std::optional<std::int64_t> number_after(std::string_view label, std::string_view text) {
  for (const std::string_view line : split(text, '\n')) {
    if (line.starts_with(label)) return parse_integer(trim(line.substr(label.size()), " \tkB"));
  }
  return std::nullopt;
}

MemoryRoom nearer(const MemoryRoom& a, const MemoryRoom& b) {
  return b.bytes < a.bytes ? b : a;
}

MemoryRoom room_in_cgroup(const fs::path& folder, const CgroupNames& names) {
  // For no limit, version 2 says "max", and version 1 gives a number near 2^63.
  const auto limit = number_after("", text_in(folder / names.limit));
  if (!limit || *limit > INT64_MAX / 2) return {};
  const std::string statistics = text_in(folder / "memory.stat");
  const std::int64_t used = number_after("", text_in(folder / names.usage)).value_or(0) -
                            number_after(names.inactive_files, statistics).value_or(0) -
                            number_after(names.active_files, statistics).value_or(0);
  return {static_cast<std::uint64_t>(*limit - std::clamp<std::int64_t>(used, 0, *limit)),
          "its cgroup's limit"};
}

MemoryRoom room_in_cgroups(const fs::path& root) {
  MemoryRoom room;
  const std::string memberships = text_in(root / "proc/self/cgroup");
  for (const std::string_view line : split(memberships, '\n')) {
    // NUMBER:CONTROLLERS:PATH, with no controllers in version 2.
    const auto fields = split(line, ':');
    if (fields.size() < 3) continue;
    if (!fields[1].empty() && std::ranges::count(split(fields[1], ','), "memory") == 0) continue;
    const CgroupNames& names = fields[1].empty() ? version_2 : version_1;
    // A container may have its own cgroup mounted at the top, whatever the path says.
    fs::path folder = root / names.mount;
    room = nearer(room, room_in_cgroup(folder, names));
    for (const fs::path& name :
         fs::path(line.substr(fields[0].size() + fields[1].size() + 2)).relative_path()) {
      folder /= name;
      room = nearer(room, room_in_cgroup(folder, names));
    }
  }
  return room;
}

MemoryRoom room_under(int resource, std::uint64_t used, std::string_view name) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return {};
  return {limit.rlim_cur - std::min<std::uint64_t>(used, limit.rlim_cur), name, false};
}

MemoryRoom room_with(std::uint64_t address_space, std::uint64_t data) {
  return nearer(shared_memory_room(),
                nearer(room_under(RLIMIT_AS, address_space, "its limit on address space"),
                       room_under(RLIMIT_DATA, data, "its limit on data")));
}

}  // namespace

MemoryRoom shared_memory_room(const fs::path& root) {
  const MemoryRoom in_cgroups = room_in_cgroups(root);
  const auto available_kb = number_after("MemAvailable:", text_in(root / "proc/meminfo"));
  if (!available_kb) return in_cgroups;
  return nearer(in_cgroups,
                {static_cast<std::uint64_t>(*available_kb) << 10, "the machine's free memory"});
}

MemoryRoom own_memory_room() {
  const std::string status = text_in("/proc/self/status");
  MemoryRoom room = room_with(number_after("VmSize:", status).value_or(0) << 10,
                              number_after("VmData:", status).value_or(0) << 10);
  // What malloc keeps for reuse counts as used. It may lie in pieces, so it is trusted only a
  // little.
  room.bytes += std::min({mallinfo2().fordblks, room.bytes / 2, UINT64_MAX - room.bytes});
  return room;
}

MemoryRoom helper_memory_room() {
  return room_with(0, 0);
}

}  // namespace platen
