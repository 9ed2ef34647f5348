#pragma once

#include <optional>

#include "indexer/worker/worker.hpp"
#include "support/concurrency/lane.hpp"

namespace platen::indexer {

/// Runs the tasks that list books in a worker process. A source that stops the worker again and
/// again becomes one of the task's `refused`, so that the rest can still be read. For one thread.
class ListingWorker {
 public:
  explicit ListingWorker(const Context& context) : context_(&context), worker_(context) {}

  /// Nothing if the files change meanwhile. Throws Fault::busy in an outage of the library.
  template <class Task>
  std::optional<typename Task::Result> run(Task& task) {
    for (std::int64_t attempt = 1;; ++attempt) {
      try {
        return worker_.run(task, context_->task_timeout());
      } catch (const Error& error) {
        Lane::checkpoint();
        if (error.fault() == Fault::disk_full) throw;
        if (error.fault() == Fault::busy && context_->library->traits().has_outages) throw;
        if (error.fault() != Fault::system) return std::nullopt;
        if (attempt < context_->settings.index.attempts) continue;
        const std::string& source = worker_.last_announced();
        if (source.empty() || std::ranges::count(task.refused, source, &store::Problem::source) > 0)
          throw;
        task.refused.push_back({source, error.what()});
        attempt = 0;
      }
    }
  }

  /// Ends the process, and so frees the spreadsheets and other files that it keeps.
  void stop() { worker_.stop(); }

 private:
  const Context* context_;
  Worker worker_;
};

}  // namespace platen::indexer
