#pragma once

#include <mutex>
#include <optional>
#include <unordered_set>

#include "indexer/queue/active_steps.hpp"
#include "support/io/named_lock.hpp"

namespace platen::indexer {

/// The right to run a step on one page or book. Its locks die with their process.
struct Claim {
  const Step* step = nullptr;
  std::string book_id;
  store::Job job;    ///< Empty for a step on books.
  store::Task task;  ///< Likewise.
  NamedLock subject_lock;
  std::optional<NamedLock> pack_lock;  ///< Shared. It keeps the pack from being sealed.
};

/// Hands out the work that the catalogue has queued, on pages and on books. Work stays in the
/// catalogue while it is claimed: so several processes can share it, and one that is killed leaves
/// nothing to clear up. Thread-safe.
class TaskQueue {
 public:
  /// Both must outlive the queue.
  TaskQueue(const Context& context, const ActiveSteps& steps)
      : context_(&context), steps_(&steps) {}

  /// Whether any work is ready, even if it is claimed. Postponed jobs do not count.
  [[nodiscard]] bool has_work() const;
  /// The first work of this scope that is ready and free.
  [[nodiscard]] std::optional<Claim> claim(StepScope scope) const;
  /// What a worker needs for the claim, but for the step's own preparation. Nothing if the work is
  /// no longer queued, since whoever held the lock before may just have done it.
  [[nodiscard]] std::optional<Assignment> describe(const Claim& claim) const;
  /// For a claim on a page: the complete assignment. It starts the job if that has not begun.
  [[nodiscard]] std::optional<Assignment> assign(const Claim& claim) const;

  /// Sets a job aside whose files are away or changing, until `resume_postponed`.
  void postpone(std::uint64_t job_id);
  void resume_postponed();
  [[nodiscard]] bool has_postponed() const;

 private:
  /// Returns whether to go on. The job is null for a step on books.
  using VisitWork = std::function<bool(const Step&, const std::string& book_id, const store::Job*)>;

  void each_ready(const store::Snapshot& now, StepScope scope, const VisitWork& visit) const;
  [[nodiscard]] bool is_postponed(std::uint64_t job_id) const;

  const Context* context_;
  const ActiveSteps* steps_;
  mutable std::mutex mutex_;
  std::unordered_set<std::uint64_t> postponed_;  ///< Ids of jobs.
};

}  // namespace platen::indexer
