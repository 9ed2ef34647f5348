#include "indexer/worker/worker.hpp"

#include "store/encoding/encoding.hpp"
#include "support/concurrency/lane.hpp"

namespace platen::indexer {

Setup Setup::of(const Settings& settings, std::string library, const store::StateFolder& state) {
  const auto processes =
      static_cast<std::int64_t>(workers_for(settings)) + 1;  // With the scanner's.
  return {std::move(library),
          settings.library.follow_outside_links,
          state.root(),
          settings.index.task_memory_mb,
          settings.log.format == "json",
          state.bucket(),
          cache_bytes_of_workers(settings) / processes,
          settings.s3.timeout_seconds,
          settings.s3.instance_metadata_url};
}

Report Worker::converse(const Order& order, Moment timeout) {
  last_announced_.clear();
  try {
    if (!process_) {
      process_ =
          std::make_unique<ChildProcess>(this_program, std::vector<std::string>{worker_command});
      send(store::encode(setup_));
    }
    send(store::encode(order));
    for (;;) {
      Report report = receive(timeout);
      if (const auto* failure = std::get_if<Failure>(&report.news))
        throw Error(failure->fault, failure->cause);
      const auto* announcement = std::get_if<Announcement>(&report.news);
      if (announcement == nullptr) return report;
      last_announced_ = announcement->source;
    }
  } catch (...) {
    stop();  // Nobody knows what the task has done to its memory.
    throw;
  }
}

void Worker::send(const std::string& message) {
  // If it has died, receiving tells how.
  std::ignore = process_->channel().send_message(message);
}

Report Worker::receive(Moment timeout) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(timeout);
  const auto message = process_->channel().receive_message([&] {
    Lane::checkpoint();
    if (std::chrono::steady_clock::now() < deadline) return;
    fail(Fault::system, "it timed out after {} seconds (index.task_timeout_seconds)",
         timeout / one_second);
  });
  if (!message) fail(Fault::system, "its worker crashed ({})", process_->end());
  return store::decode<Report>(*message);
}

}  // namespace platen::indexer
