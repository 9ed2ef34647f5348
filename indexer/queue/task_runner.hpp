#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <shared_mutex>
#include <unordered_set>

#include "indexer/worker/worker.hpp"
#include "support/io/named_lock.hpp"

namespace platen::indexer {

/// Takes tasks from the catalogue's queue and records what comes of them. A task stays in the queue
/// while it runs, guarded by a lock that dies with its process: so several processes can share the
/// queue, and one that is killed leaves nothing to clear up. Thread-safe.
class TaskRunner {
 public:
  explicit TaskRunner(const Context& context)
      : context_(&context), detector_(detector_version(context.settings.illustrations.weights)) {}

  /// The version of the built-in one.
  [[nodiscard]] const std::string& detector() const { return detector_; }

  /// Runs the first task that is free; false if there is none. Throws Fault::disk_full, and leaves
  /// the task in the queue.
  bool run_one(Worker& worker);

  /// Whether any task is queued, apart from the postponed ones.
  [[nodiscard]] bool has_work() const;
  /// Tasks whose files are away or changing wait for this.
  void resume_postponed();
  [[nodiscard]] bool has_postponed() const;
  /// Returns when no call of `run_one` is under way.
  void wait_until_idle() { const std::scoped_lock lock(running_); }

  /// By this runner, whether done or failed.
  [[nodiscard]] std::int64_t tasks_ended(store::JobType step) const {
    return ended_.at(store::place_of(step));
  }

 private:
  struct Claim {
    store::Job job;
    store::Task task;
    NamedLock pack_lock;
    NamedLock page_lock;
  };

  [[nodiscard]] std::optional<Claim> claim() const;
  void run(const Claim& claim, Worker& worker);
  /// Has the worker do the task, and returns what to record.
  store::Change perform(const store::Job& job, store::TaskKey key, const store::Page& page,
                        Worker& worker) const;
  store::Change detect(const store::Job& job, store::TaskKey key, const store::Page& page,
                       Worker& worker, Moment timeout) const;
  /// False if the task stays in the queue.
  bool record_failure(const store::Task& task, const store::Page& page, const Error& error);
  [[nodiscard]] bool is_due(const store::Job& job) const;

  const Context* context_;
  std::string detector_;
  std::shared_mutex running_;
  mutable std::mutex mutex_;
  std::unordered_set<std::uint64_t> postponed_;  ///< Ids of jobs.
  store::ByStep<std::atomic<std::int64_t>> ended_{};
};

}  // namespace platen::indexer
