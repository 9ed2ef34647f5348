#include "indexer/queue/task_runner.hpp"

#include "indexer/articles/step.hpp"
#include "indexer/illustrations/describe.hpp"
#include "indexer/queue/assignment.hpp"
#include "indexer/queue/upkeep.hpp"
#include "store/jobs/records.hpp"
#include "store/jobs/tables.hpp"
#include "store/packs/files.hpp"
#include "store/published/page_finder.hpp"
#include "store/steps/records.hpp"
#include "support/concurrency/lane.hpp"
#include "support/log.hpp"

namespace platen::indexer {

using store::Snapshot;

void TaskRunner::each_due_job(const Snapshot& snapshot,
                              const Snapshot::Visit<store::Job>& visit) const {
  const auto is_postponed = [&](const store::Job& job) {
    const std::scoped_lock lock(mutex_);
    return postponed_.contains(job.id);
  };
  store::each_open_job(
      snapshot, [&](const store::Job& job) { return is_postponed(job) || visit(job); },
      std::bind_front(&Context::runs, context_));
}

void TaskRunner::resume_postponed() {
  const std::scoped_lock lock(mutex_);
  postponed_.clear();
}

bool TaskRunner::has_postponed() const {
  const std::scoped_lock lock(mutex_);
  return !postponed_.empty();
}

bool TaskRunner::has_work() const {
  bool has_any = false;
  context_->catalogue->read([&](const Snapshot& snapshot) {
    each_due_job(snapshot, [&](const store::Job&) { return !(has_any = true); });
  });
  return has_any || !books_to_segment(*context_).empty();
}

std::optional<TaskRunner::Claim> TaskRunner::claim() const {
  const std::filesystem::path locks = context_->state.locks();
  std::optional<Claim> claimed;
  context_->catalogue->read([&](const Snapshot& snapshot) {
    each_due_job(snapshot, [&](const store::Job& job) {
      auto pack =
          NamedLock::try_take(locks, store::pack_lock_name(job.book_id), NamedLock::Mode::shared);
      if (!pack) return true;
      store::each_queued_task(snapshot, job.id, [&](const store::Task& task) {
        auto page = NamedLock::try_take(
            locks, fmt::format("{} {}", store::word_for(job.type), task.page_id));
        if (page) claimed = Claim{job, task, std::move(*pack), std::move(*page)};
        return !claimed;
      });
      return !claimed;
    });
  });
  return claimed;
}

void TaskRunner::postpone(std::uint64_t job_id) {
  const std::scoped_lock lock(mutex_);
  postponed_.insert(job_id);
}

void TaskRunner::note_unsealed(const std::string& book_id) {
  const std::scoped_lock lock(mutex_);
  unsealed_.insert(book_id);
}

bool TaskRunner::run_for_books(Worker& worker) {
  std::unique_lock lock(mutex_);
  const std::unordered_set<std::string> unsealed = std::exchange(unsealed_, {});
  lock.unlock();
  for (const std::string& book_id : unsealed) seal_if_idle(*context_, book_id);
  for (const std::string& book_id : books_to_segment(*context_)) {
    if (!segment_book(*context_, book_id, &worker)) continue;
    seal_if_idle(*context_, book_id);
    return true;
  }
  return false;
}

bool TaskRunner::run_one(Worker& worker) {
  const std::shared_lock lock(running_);
  if (run_for_books(worker)) return true;
  auto claimed = claim();
  if (!claimed) return false;
  const std::string book_id = claimed->job.book_id;
  run(*claimed, worker);
  claimed.reset();
  seal_if_idle(*context_, book_id);
  return true;
}

void TaskRunner::run(const Claim& claim, Worker& worker) {
  // Whoever held the lock before may just have done the task.
  const auto assignment = assign(*context_, claim.job, claim.task.key, detector_);
  if (!assignment) return;
  Verdict verdict;
  try {
    verdict = carry_out(*assignment, worker);
  } catch (const Error& error) {
    Lane::checkpoint();
    if (error.fault() == Fault::disk_full) throw;
    log::debug(fmt::format("{} has to wait: {}", assignment->source, error.what()));
    postpone(claim.job.id);
    // The scan reports on an outage of the library, but nothing would on one of the packs.
    if (error.fault() == Fault::busy &&
        store::files::traits_of(context_->state.packs()).has_outages)
      throw;
    return;
  }
  context_->catalogue->apply(verdict.change);
  if (!verdict.has_ended) return;
  ++ended_.at(store::place_of(claim.job.type));
  const std::string& page_id = claim.task.page_id;
  if (claim.job.type == store::JobType::text) context_->search->update_page(page_id);
  if (claim.job.type != store::JobType::tiles) describe_illustrations(*context_, page_id);
}

}  // namespace platen::indexer
