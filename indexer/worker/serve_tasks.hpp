#pragma once

#include <functional>
#include <span>
#include <string>

#include "indexer/worker/worker_tools.hpp"
#include "store/encoding/encoding.hpp"

namespace platen::indexer {

/// A function that a Worker can call by name in its process, from encoded input to encoded output.
struct Routine {
  std::string_view name;
  std::function<std::string(std::string_view input, WorkerTools& tools)> run;
  /// Whether the process gives way to all other work on the machine from then on.
  bool is_background_work = true;
};

/// The routine that `Worker::run` calls for a `Task`. The task states `routine` and `Result`, and
/// has a function `run_task(task, tools)`.
template <class Task>
Routine routine_for(bool is_background_work = true) {
  return {Task::routine,
          [](std::string_view input, WorkerTools& tools) {
            return store::encode(run_task(store::decode<Task>(input), tools));
          },
          is_background_work};
}

/// The life of a worker process. It answers the requests on its standard input until that ends.
void serve_tasks(std::span<const Routine> routines);

}  // namespace platen::indexer
