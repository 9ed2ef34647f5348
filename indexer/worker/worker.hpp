#pragma once

#include <memory>
#include <string>

#include "indexer/context.hpp"
#include "indexer/worker/messages.hpp"
#include "support/process/child_process.hpp"

namespace platen::indexer {

/// The hidden command that makes this program a worker process.
constexpr const char* worker_command = "task-worker";

/// That command's body. It takes orders on its standard input until that ends.
void serve_orders();

/// Has tasks run in a process that is started when needed. For one thread, which must outlive it:
/// the process dies with the thread that started it.
class Worker {
 public:
  explicit Worker(Setup setup) : setup_(std::move(setup)) {}
  explicit Worker(const Context& context)
      : Worker(Setup::of(context.settings, context.library->location(), context.state)) {}

  [[nodiscard]] const Setup& setup() const { return setup_; }

  /// Throws what the task throws. A crash, or `timeout` without any news, throws Fault::system.
  template <class Result>
  Result run(const Order& order, Moment timeout) {
    return std::get<Result>(converse(order, timeout).news);
  }

  /// In the last task; empty if there was none.
  [[nodiscard]] const std::string& last_announced() const { return last_announced_; }

  /// Ends the process, and so frees its memory.
  void stop() { process_.reset(); }

 private:
  Report converse(const Order& order, Moment timeout);
  Report receive(Moment timeout);
  void send(const std::string& message);

  Setup setup_;
  std::unique_ptr<ChildProcess> process_;
  std::string last_announced_;
};

}  // namespace platen::indexer
