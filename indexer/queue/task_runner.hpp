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

  // For whoever has the tasks done elsewhere.
  struct Claim {
    store::Job job;
    store::Task task;
    NamedLock pack_lock;
    NamedLock page_lock;
  };
  /// The first task that is free.
  [[nodiscard]] std::optional<Claim> claim() const;
  void postpone(std::uint64_t job_id);
  /// `run_for_books` will see whether its pack can be sealed.
  void note_unsealed(const std::string& book_id);
  /// Does only the work on whole books. False if there is none.
  bool run_for_books(Worker& worker);

 private:
  void run(const Claim& claim, Worker& worker);
  void each_due_job(const store::Snapshot& snapshot,
                    const store::Snapshot::Visit<store::Job>& visit) const;

  const Context* context_;
  std::string detector_;
  std::shared_mutex running_;
  mutable std::mutex mutex_;
  std::unordered_set<std::uint64_t> postponed_;  ///< Ids of jobs.
  std::unordered_set<std::string> unsealed_;
  store::ByStep<std::atomic<std::int64_t>> ended_{};
};

}  // namespace platen::indexer
