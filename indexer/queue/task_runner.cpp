#include "indexer/queue/task_runner.hpp"

#include "indexer/queue/carry_out.hpp"
#include "indexer/queue/sealing.hpp"
#include "indexer/queue/stale_results.hpp"
#include "store/books/tallies.hpp"
#include "store/packs/files.hpp"
#include "store/packs/seal.hpp"
#include "store/published/page_finder.hpp"
#include "support/concurrency/lane.hpp"
#include "support/log.hpp"

namespace platen::indexer {

bool TaskRunner::run_one(Worker& worker) {
  const std::shared_lock running(running_);
  std::unique_lock lock(mutex_);
  const std::unordered_set<std::string> changed = std::exchange(changed_elsewhere_, {});
  lock.unlock();
  for (const std::string& book_id : changed) seal_if_idle(*context_, *steps_, book_id);

  // Books go first, so that each is finished before the next is begun.
  auto claim = queue_->claim(StepScope::book);
  if (!claim && context_->replica == nullptr) claim = queue_->claim(StepScope::page);
  if (!claim) return false;
  if (claim->step->scope == StepScope::book) {
    run_on_book(*claim, worker);
  } else {
    run_on_page(*claim, worker);
  }
  const std::string book_id = claim->book_id;
  claim.reset();
  seal_if_idle(*context_, *steps_, book_id);
  return true;
}

void TaskRunner::run_on_page(const Claim& claim, Worker& worker) {
  const auto assignment = queue_->assign(claim);
  if (!assignment) return;
  Attempt attempt;
  try {
    attempt = attempt_task(*assignment, worker);
  } catch (const Error& error) {
    Lane::checkpoint();
    if (error.fault() == Fault::disk_full) throw;
    log::debug(fmt::format("{} has to wait: {}", name_of_subject(*assignment), error.what()));
    queue_->postpone(claim.job.id);
    // The scan reports an outage of the library, but nothing else would report one of the packs.
    if (error.fault() == Fault::busy &&
        store::files::traits_of(context_->state.packs()).has_outages)
      throw;
    return;
  }
  context_->catalogue->apply(attempt.change);
  if (!attempt.has_ended) return;
  std::unique_lock lock(mutex_);
  ++ended_[claim.step->id];
  lock.unlock();
  claim.step->after_task(*context_, claim.task.page_id);
}

void TaskRunner::run_on_book(Claim& claim, Worker& worker) {
  const Step& step = *claim.step;
  auto assignment = queue_->describe(claim);
  try {
    for (int pass = 0; assignment && pass < step.passes; ++pass) {
      if (pass > 0 && !seal_between_passes(claim)) return;
      if (pass > 0) assignment = queue_->describe(claim);
      if (!assignment) return;
      assignment->pass = pass;
      step.prepare(*context_, nullptr, *assignment);
      context_->catalogue->apply(run_in_worker(*assignment, worker));
    }
  } catch (const Error& error) {
    Lane::checkpoint();
    if (!assignment || error.fault() == Fault::disk_full || is_transient(error)) throw;
    std::string cause = error.what();
    if (cause.starts_with(context_->state.packs().native()))
      cause = context_->state.short_name(cause);
    context_->catalogue->apply(reported(*assignment, step.failure(*context_, *assignment, cause)));
  }
  queue_dependent_steps(*context_, *steps_, claim.book_id);
}

bool TaskRunner::seal_between_passes(Claim& claim) const {
  const std::string& id = claim.book_id;
  if (!context_->catalogue->read(
          [&](const store::Snapshot& now) { return store::is_unsealed(now, id); }))
    return true;
  claim.pack_lock.reset();
  if (!store::seal_pack(*context_->catalogue, context_->state, id,
                        store::recipe_of(context_->settings)))
    return false;
  claim.pack_lock =
      NamedLock::take(context_->state.locks(), store::pack_lock_name(id), NamedLock::Mode::shared);
  return true;
}

void TaskRunner::note_ended_elsewhere(const Claim& claim) {
  claim.step->after_task(*context_, claim.task.page_id);
  const std::scoped_lock lock(mutex_);
  changed_elsewhere_.insert(claim.book_id);
}

std::int64_t TaskRunner::tasks_ended(const Step& step) const {
  const std::scoped_lock lock(mutex_);
  const auto found = ended_.find(step.id);
  return found == ended_.end() ? 0 : found->second;
}

}  // namespace platen::indexer
