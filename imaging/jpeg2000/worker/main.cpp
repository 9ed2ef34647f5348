// platen-jpeg2000: decodes one job after another for the server. It is a process of its own because
// a damaged codestream can make a decoder abort, crash or never end.

#include <csignal>
#include <cstring>
#include <iostream>
#include <vector>

#include <malloc.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#include "imaging/jpeg2000/worker/interleave.hpp"
#include "support/process/allocator.hpp"
#include "support/process/child_process.hpp"

namespace platen::imaging::jpeg2000 {
namespace {

void require_server(bool is_there) {
  if (!is_there) _exit(0);
}

/// The job's codestream, which the server sends as it is asked for.
class RemoteSource final : public ByteSource {
 public:
  RemoteSource(const Channel& channel, std::uint64_t size)
      : channel_(&channel), size_(size), leading_(std::min(size, transfer_bytes), '\0') {
    require_server(channel.receive(leading_.data(), leading_.size()));
  }

  [[nodiscard]] std::uint64_t size() const override { return size_; }

  std::size_t read_some(std::uint64_t offset, void* out, std::size_t count) const override {
    if (offset >= size_) return 0;
    count = std::min<std::uint64_t>(count, size_ - offset);
    auto* bytes = static_cast<char*>(out);
    const std::size_t known = offset < leading_.size() ? leading_.copy(bytes, count, offset) : 0;
    if (known < count) {
      const Message request{Message::Kind::read, offset + known, count - known};
      require_server(channel_->send(&request, sizeof request) &&
                     channel_->receive(bytes + known, count - known));
    }
    return count;
  }

 private:
  const Channel* channel_;
  std::uint64_t size_;
  std::string leading_;
};

/// SIGPROF ends the process after some twenty times what the slowest honest job takes.
void limit_processor_time(const Job& job) {
  const Pixels samples = job.pixels.size().area() * std::ssize(job.components());
  itimerval limit{};
  limit.it_value.tv_sec = 10 + static_cast<time_t>((samples + job.codestream_size) / 250'000);
  setitimer(ITIMER_PROF, &limit, nullptr);
}

void send_samples(const Channel& channel, const Job& job, std::span<const Plane> planes) {
  const std::size_t row_bytes =
      job.pixels.width * job.component_count * bytes_per_sample(job.components());
  const Message message{Message::Kind::samples};
  std::string pending(reinterpret_cast<const char*>(&message), sizeof message);
  for (Pixels y = 0; y < job.pixels.height; ++y) {
    pending.resize(pending.size() + row_bytes);
    interleave_row(job, planes, y, &pending[pending.size() - row_bytes]);
    if (pending.size() < transfer_bytes && y + 1 < job.pixels.height) continue;
    require_server(channel.send(pending.data(), pending.size()));
    pending.clear();
  }
}

void run_job(const Channel& channel, const Job& job) {
  limit_processor_time(job);
  const RemoteSource codestream(channel, job.codestream_size);
  try {
    const std::vector<Plane> planes = decode_area(codestream, job.reduce, job.area, job.threads);
    check_planes(job, planes);
    send_samples(channel, job, planes);
  } catch (const std::exception& error) {
    const Message message{Message::Kind::failure, 0, std::strlen(error.what())};
    require_server(channel.send(&message, sizeof message) &&
                   channel.send(error.what(), message.length));
  }
}

void serve() {
  tune_allocator(32);
  // The server may still need answers while it shuts down. This process ends when the channel does.
  for (const int signal : {SIGINT, SIGTERM}) std::ignore = std::signal(signal, SIG_IGN);
  const rlimit no_core_files{};
  setrlimit(RLIMIT_CORE, &no_core_files);

  const Channel channel{Descriptor(STDIN_FILENO)};
  for (Job job; channel.receive(&job, sizeof job);) {
    run_job(channel, job);
    if (!job.keeps_memory) malloc_trim(0);
  }
}

}  // namespace
}  // namespace platen::imaging::jpeg2000

int main() {
  if (isatty(STDIN_FILENO) != 0) {
    std::cerr << "platen-jpeg2000 is started by platen, and has no use alone.\n";
    return 2;
  }
  platen::imaging::jpeg2000::serve();
}
