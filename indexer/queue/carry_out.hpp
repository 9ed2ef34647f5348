#pragma once

#include "indexer/step/step.hpp"
#include "indexer/worker/worker.hpp"

// Turning an assignment into a change, which needs a worker but no catalogue.
namespace platen::indexer {

/// Runs the assignment's step in the worker, and logs its warning. Throws what the step throws, and
/// Fault::busy if this release has no such step.
store::Change run_in_worker(const Assignment& assignment, Worker& worker);

/// Logs the outcome's warning, if it has one, and returns its change.
store::Change reported(const Assignment& assignment, StepOutcome outcome);

/// What the log calls the assignment's page or book.
std::string name_of_subject(const Assignment& assignment);

/// One attempt at a page's task.
struct Attempt {
  store::Change change;
  bool has_ended = true;  ///< If not, the task stays in the queue for another attempt.
};

/// As `run_in_worker`, but a failure becomes a change too. Throws what is no fault of the task:
/// Fault::disk_full, and for files that are away or changing.
Attempt attempt_task(const Assignment& assignment, Worker& worker);

}  // namespace platen::indexer
