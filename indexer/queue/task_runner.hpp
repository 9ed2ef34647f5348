#pragma once

#include <map>
#include <mutex>
#include <shared_mutex>
#include <unordered_set>

#include "indexer/queue/task_queue.hpp"
#include "indexer/worker/worker.hpp"

namespace platen::indexer {

/// Does the queue's work on this machine: it claims a page or a book, has a worker turn the
/// assignment into a change, applies that, and seals the pack once the book is idle. Thread-safe.
class TaskRunner {
 public:
  /// All three must outlive the runner.
  TaskRunner(const Context& context, const ActiveSteps& steps, TaskQueue& queue)
      : context_(&context), steps_(&steps), queue_(&queue) {}

  /// Does the first work that is free; false if there is none. In a cluster it leaves the pages to
  /// the Dispatcher. Throws Fault::disk_full, and then the work stays in the queue.
  bool run_one(Worker& worker);
  /// Returns when no call of `run_one` is under way.
  void wait_until_idle() { const std::scoped_lock lock(running_); }

  /// Says that another machine has ended a task. The next `run_one` sees to the book's pack.
  void note_ended_elsewhere(const Claim& claim);

  /// The step's tasks that this runner has ended, whether done or failed.
  [[nodiscard]] std::int64_t tasks_ended(const Step& step) const;

 private:
  void run_on_page(const Claim& claim, Worker& worker);
  void run_on_book(Claim& claim, Worker& worker);
  /// False if the pack is in use, and so cannot be sealed now.
  bool seal_between_passes(Claim& claim) const;

  const Context* context_;
  const ActiveSteps* steps_;
  TaskQueue* queue_;
  std::shared_mutex running_;
  mutable std::mutex mutex_;
  std::unordered_set<std::string> changed_elsewhere_;  ///< Ids of books.
  std::map<store::StepId, std::int64_t> ended_;
};

}  // namespace platen::indexer
