#include "support/process/tool.hpp"

#include <array>
#include <csignal>
#include <cstring>

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <unistd.h>

#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/process/child_process.hpp"
#include "support/process/memory_limit.hpp"

namespace platen {
namespace {

constexpr std::size_t longest_complaint = 300;

struct Pipe {
  Pipe() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_with_errno("cannot make a pipe");
    reading = Descriptor(ends[0]);
    writing = Descriptor(ends[1]);
  }
  Descriptor reading;
  Descriptor writing;
};

void limit(const Process& process, ToolLimits limits) {
  const auto seconds = static_cast<rlim_t>(limits.processor_seconds);
  const rlimit time{seconds, seconds + 1};
  const rlimit no_core_files{};
  // Each fails only if a lower limit is inherited.
  prlimit(process.id(), RLIMIT_CPU, &time, nullptr);
  limit_memory(process.id(), limits.memory_bytes);
  prlimit(process.id(), RLIMIT_CORE, &no_core_files, nullptr);
}

}  // namespace

Fault ToolOutcome::fault() const {
  return failure == strsignal(SIGKILL) || failure == strsignal(SIGTERM) ? Fault::system
                                                                        : Fault::damaged_file;
}

ToolOutcome run_tool(const std::string& program, std::vector<std::string> arguments,
                     const StampedSource& input, ToolLimits limits,
                     const std::function<void(std::string_view)>& take) {
  Pipe output;
  Pipe errors;
  Process process(program, std::move(arguments),
                  {input.descriptor().get(), output.writing.get(), errors.writing.get()});
  limit(process, limits);
  output.writing = {};
  errors.writing = {};

  std::string complaint;
  std::string buffer(65536, '\0');
  std::array<pollfd, 2> streams{{{output.reading.get(), POLLIN}, {errors.reading.get(), POLLIN}}};
  while (streams[0].fd >= 0 || streams[1].fd >= 0) {
    Lane::checkpoint();
    if (poll(streams.data(), streams.size(), 250) <= 0) continue;
    for (pollfd& stream : streams) {
      if (stream.revents == 0) continue;
      const ssize_t got = read(stream.fd, buffer.data(), buffer.size());
      if (got <= 0) {
        stream.fd = -1;
      } else if (stream.fd == output.reading.get()) {
        take({buffer.data(), static_cast<std::size_t>(got)});
      } else if (complaint.size() < longest_complaint) {
        complaint.append(buffer, 0, got);
      }
    }
  }
  return {process.wait(), complaint.substr(0, std::min(complaint.find('\n'), longest_complaint))};
}

}  // namespace platen
