#include "indexer/queue/carry_out.hpp"

#include "indexer/steps/list.hpp"
#include "support/log.hpp"

namespace platen::indexer {

store::Change run_in_worker(const Assignment& assignment, Worker& worker) {
  const Step* step = find_step(assignment.step);
  if (step == nullptr) {
    fail(Fault::busy, "this release has no step {}: upgrade this worker",
         static_cast<int>(assignment.step));
  }
  const std::string output =
      worker.call({std::string(step->name), store::encode(assignment)}, assignment.timeout);
  return reported(assignment, StepOutcome::decoded(output));
}

store::Change reported(const Assignment& assignment, StepOutcome outcome) {
  if (!outcome.warning.empty())
    log::warning(fmt::format("{}: {}", name_of_subject(assignment), outcome.warning));
  return std::move(outcome.change);
}

std::string name_of_subject(const Assignment& assignment) {
  return assignment.page.id.empty() ? "book " + assignment.book_id
                                    : assignment.page.leaf.scan.source.text();
}

Attempt attempt_task(const Assignment& assignment, Worker& worker) {
  try {
    return {run_in_worker(assignment, worker)};
  } catch (const Error& error) {
    Lane::checkpoint();
    if (error.fault() != Fault::damaged_file && error.fault() != Fault::system) throw;
    const std::string message = fmt::format("{}: {}", name_of_subject(assignment), error.what());
    const bool has_ended = assignment.task.attempts + 1 >= assignment.most_attempts;
    if (has_ended) {
      log::warning(message);
    } else {
      log::debug(message + "; it is tried again");
    }
    return {
        {store::FailTask{assignment.task.key, error.what(), error.fault() == Fault::damaged_file,
                         assignment.most_attempts, assignment.recipe, assignment.inputs}},
        has_ended};
  }
}

}  // namespace platen::indexer
