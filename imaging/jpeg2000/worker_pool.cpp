#include "imaging/jpeg2000/worker_pool.hpp"

#include <array>
#include <memory>
#include <mutex>
#include <vector>

#include "support/concurrency/lane.hpp"
#include "support/process/child_process.hpp"

namespace platen::imaging::jpeg2000 {
namespace {

using Worker = std::unique_ptr<ChildProcess>;

/// A worker keeps the memory of a job up to this size for the next, outside any budget.
constexpr std::size_t most_kept_bytes = std::size_t{56} << 20;

class IdleWorkers {
 public:
  Worker take() {
    const std::scoped_lock lock(mutex_);
    if (workers_.empty()) return nullptr;
    Worker worker = std::move(workers_.back());
    workers_.pop_back();
    return worker;
  }

  void give_back(Worker worker) {
    const std::scoped_lock lock(mutex_);
    if (workers_.size() < most_) workers_.push_back(std::move(worker));
  }

  /// Ends them, which frees the memory that they keep. Starting one again takes a few milliseconds.
  void dismiss() {
    while (take()) {
    }
  }

 private:
  const std::size_t most_ = available_cores();
  std::mutex mutex_;
  std::vector<Worker> workers_;
};

bool send_range(const Channel& channel, const ByteSource& source, ByteRange range) {
  for (std::uint64_t offset = range.offset; offset < range.end(); offset += transfer_bytes) {
    const std::string bytes = source.read(offset, std::min(range.end() - offset, transfer_bytes));
    if (!channel.send(bytes.data(), bytes.size())) return false;
  }
  return true;
}

bool receive_rows(const Channel& channel, const Job& job,
                  const std::function<void(Pixels, const void*)>& take) {
  const Pixels row_bytes =
      job.pixels.width * std::ssize(job.components()) * bytes_per_sample(job.components());
  const Pixels rows_at_once = std::clamp<Pixels>(transfer_bytes / row_bytes, 1, job.pixels.height);
  const auto rows = std::make_unique_for_overwrite<char[]>(rows_at_once * row_bytes);
  for (Pixels top = 0; top < job.pixels.height; top += rows_at_once) {
    const Pixels count = std::min(rows_at_once, job.pixels.height - top);
    if (!channel.receive(rows.get(), count * row_bytes)) return false;
    for (Pixels y = 0; y < count; ++y) take(top + y, &rows[y * row_bytes]);
  }
  return true;
}

/// False if the worker has died.
bool converse(const Channel& channel, const Job& job, const ByteSource& codestream,
              const std::function<void(Pixels, const void*)>& take) {
  // In one piece, since each wakes the worker, and a thumbnail is many small jobs.
  std::string request(reinterpret_cast<const char*>(&job), sizeof job);
  request += codestream.read(0, std::min(codestream.size(), transfer_bytes));
  Message message;
  if (!channel.send(request.data(), request.size())) return false;
  for (;;) {
    if (!channel.receive(&message, sizeof message)) return false;
    if (message.kind != Message::Kind::read) break;
    if (!send_range(channel, codestream, {message.offset, message.length})) return false;
  }
  if (message.kind == Message::Kind::samples) return receive_rows(channel, job, take);
  std::string cause(std::min<std::uint64_t>(message.length, 1000), '\0');
  if (!channel.receive(cause.data(), cause.size())) return false;
  throw Error(Fault::damaged_file, cause);
}

}  // namespace

void decode_in_worker(Job job, const ByteSource& codestream, std::size_t memory,
                      const std::function<void(Pixels, const void*)>& take) {
  static std::array<IdleWorkers, 2> by_priority;
  IdleWorkers& idle = by_priority[Lane::is_low_priority() ? 1 : 0];
  job.codestream_size = codestream.size();
  job.keeps_memory = memory <= (Lane::is_low_priority() ? most_kept_bytes / 3 : most_kept_bytes);

  // A worker that failed is never used again: nobody knows what the codestream did to its memory.
  // One that was idle may have died of something else, so only a new one's death is the master's.
  Worker worker = idle.take();
  if (memory > most_kept_bytes) idle.dismiss();
  if (!worker || !converse(worker->channel(), job, codestream, take)) {
    worker = std::make_unique<ChildProcess>(program_folder() / "platen-jpeg2000");
    if (!converse(worker->channel(), job, codestream, take)) {
      fail(Fault::damaged_file, "the codestream is damaged, and stopped the decoder ({})",
           worker->end());
    }
  }
  idle.give_back(std::move(worker));
}

}  // namespace platen::imaging::jpeg2000
