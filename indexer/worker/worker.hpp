#pragma once

#include <memory>
#include <string>

#include "indexer/context.hpp"
#include "indexer/worker/messages.hpp"
#include "store/encoding/encoding.hpp"
#include "support/process/child_process.hpp"

namespace platen::indexer {

/// The hidden command that makes this program a worker process.
constexpr const char* worker_command = "task-worker";

/// Runs tasks in a child process, so that a file which crashes a decoder or eats all memory harms
/// nothing else. The process is started when needed, and stays for the next task. A Worker is for
/// one thread, which must outlive it: the process dies with the thread that started it.
class Worker {
 public:
  explicit Worker(WorkerSetup setup) : setup_(std::move(setup)) {}
  explicit Worker(const Context& context)
      : Worker(WorkerSetup::of(context.settings, context.library->location(), context.state)) {}

  [[nodiscard]] const WorkerSetup& setup() const { return setup_; }

  /// Returns the routine's output, or throws what it throws. A crash, or `timeout` without a word
  /// from the process, throws Fault::system.
  std::string call(const WorkerRequest& request, Moment timeout);

  /// The same for a routine that `routine_for<Task>()` has made.
  template <class Task>
  Task::Result run(const Task& task, Moment timeout) {
    return store::decode<typename Task::Result>(
        call({std::string(Task::routine), store::encode(task)}, timeout));
  }

  /// The last source that the last task has announced; empty if there was none.
  [[nodiscard]] const std::string& last_announced() const { return last_announced_; }

  /// Ends the process, and so frees its memory and the models that it keeps.
  void stop() { process_.reset(); }

 private:
  WorkerReply receive(Moment timeout);
  void send(const std::string& message);

  WorkerSetup setup_;
  std::unique_ptr<ChildProcess> process_;
  std::string last_announced_;
};

}  // namespace platen::indexer
