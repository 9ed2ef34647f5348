#include "support/process/memory_room.hpp"

#include <fstream>

#include <catch2/catch.hpp>

#include "support/hash.hpp"

namespace platen {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t mb = 1 << 20;

/// A folder with the files that the kernel would show.
struct Kernel {
  Kernel() { put("proc/meminfo", "MemTotal:  9000000 kB\nMemAvailable:    4096000 kB\n"); }
  ~Kernel() { fs::remove_all(root); }
  Kernel(const Kernel&) = delete;
  Kernel& operator=(const Kernel&) = delete;

  void put(const std::string& path, const std::string& text) const {
    fs::create_directories((root / path).parent_path());
    std::ofstream(root / path) << text;
  }
  void put(const std::string& path, std::uint64_t bytes) const {
    put(path, std::to_string(bytes) + '\n');
  }

  fs::path root = fs::temp_directory_path() / ("platen-" + random_hex(12));
};

TEST_CASE("without a cgroup's limit, the room is the machine's available memory") {
  const Kernel kernel;
  kernel.put("proc/self/cgroup", "0::/a\n");
  kernel.put("sys/fs/cgroup/a/memory.max", "max\n");
  CHECK(shared_memory_room(kernel.root).bytes == 4000 * mb);
}

TEST_CASE("the nearest limit of any cgroup above counts, and cached files are free") {
  const Kernel kernel;
  kernel.put("proc/self/cgroup", "0::/system.slice/platen:1.service\n");
  kernel.put("sys/fs/cgroup/system.slice/memory.max", 700 * mb);
  kernel.put("sys/fs/cgroup/system.slice/memory.current", 650 * mb);
  kernel.put("sys/fs/cgroup/system.slice/memory.stat",
             "anon 1\ninactive_file 314572800\nactive_file 104857600\n");
  kernel.put("sys/fs/cgroup/system.slice/platen:1.service/memory.max", 1000 * mb);
  CHECK(shared_memory_room(kernel.root).bytes == 450 * mb);
  CHECK(shared_memory_room(kernel.root).limit == "its cgroup's limit");

  kernel.put("sys/fs/cgroup/system.slice/platen:1.service/memory.current", 1001 * mb);
  CHECK(shared_memory_room(kernel.root).bytes == 0);
}

TEST_CASE("a container's cgroup of version 1 is found at the top of its mount") {
  const Kernel kernel;
  kernel.put("proc/self/cgroup", "5:cpu,cpuacct:/docker/a\n4:memory:/docker/a\n0::/\n");
  kernel.put("sys/fs/cgroup/memory/memory.limit_in_bytes", 512 * mb);
  kernel.put("sys/fs/cgroup/memory/memory.usage_in_bytes", 112 * mb);
  kernel.put("sys/fs/cgroup/memory/memory.stat", "inactive_file 5\ntotal_inactive_file 1048576\n");
  CHECK(shared_memory_room(kernel.root).bytes == 401 * mb);

  kernel.put("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  CHECK(shared_memory_room(kernel.root).bytes == 4000 * mb);
}

}  // namespace
}  // namespace platen
