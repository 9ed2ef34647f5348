#pragma once

#include <atomic>
#include <functional>
#include <mutex>

#include "indexer/queue/task_runner.hpp"
#include "support/concurrency/lane.hpp"
#include "support/concurrency/pacer.hpp"

namespace platen::indexer {

/// The background work of one process: a thread that scans the library, and one for each worker.
/// In a cluster the tasks on pages go to its work queue instead.
/// Destroying it stops them; what is unfinished stays in the queue.
class Indexer {
 public:
  /// How far one step on pages has come.
  struct StepProgress {
    std::string_view step;
    std::int64_t ended = 0;  ///< Pages, in this run.
    std::int64_t left = 0;
  };
  /// In the order in which the steps are done.
  using Progress = std::vector<StepProgress>;

  Indexer(Context context, ActiveSteps steps);
  /// With all steps. Throws Fault::bad_setting if one cannot work with the settings.
  explicit Indexer(const Context& context) : Indexer(context, ActiveSteps(context.settings)) {}
  ~Indexer();
  Indexer(const Indexer&) = delete;
  Indexer& operator=(const Indexer&) = delete;

  // Call one of these two, once.

  /// Returns at once, and keeps up with the library from then on.
  void follow();
  /// Does all that there is to do, and calls `show` a few times a second. Returns the problems that
  /// the catalogue does not keep. Throws if the work is held up, as by a full disk.
  std::vector<store::Problem> catch_up(const std::function<void(const Progress&)>& show);

  /// Has the library scanned soon.
  void scan_soon() { is_scan_wanted_ = true; }
  /// Says that there may be new tasks.
  void wake();

  /// Why nothing is being done, such as a full disk; usually empty.
  [[nodiscard]] std::string obstacle() const;

 private:
  void start_workers();
  void work();
  void dispatch();
  void keep_scanning();
  std::vector<store::Problem> scan_until_done();
  /// Ends early on `wake`. Throws if the indexer is stopping.
  void pause(Moment longest);
  /// Runs `round` again and again until the indexer stops, with a rest after each failure.
  void repeat(const std::function<void()>& round);
  [[nodiscard]] Progress progress() const;
  void set_obstacle(std::string cause);

  const Context context_;
  const std::size_t workers_;
  const ActiveSteps steps_;
  TaskQueue queue_;
  TaskRunner runner_;
  mutable std::mutex mutex_;
  Pacer pacer_;
  std::string obstacle_;
  std::atomic<bool> is_scan_wanted_ = false;
  Lane threads_;
};

}  // namespace platen::indexer
