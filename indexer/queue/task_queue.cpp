#include "indexer/queue/task_queue.hpp"

#include <algorithm>

#include "store/books/tallies.hpp"
#include "store/jobs/book_queue.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"

namespace platen::indexer {

void TaskQueue::each_ready(const store::Snapshot& now, StepScope scope,
                           const VisitWork& visit) const {
  if (scope == StepScope::page) {
    const auto offer = [&](const store::Job& job) {
      const Step& step = *find_step(job.step);
      return is_postponed(job.id) || !step.has_inputs(now, job.book_id) ||
             visit(step, job.book_id, &job);
    };
    store::each_open_job(now, offer, std::bind_front(&ActiveSteps::runs, steps_));
    return;
  }
  // A step on books reads the sealed pack, so it waits while that is changing.
  const auto is_changing = [&](const std::string& id) {
    return store::is_unsealed(now, id) ||
           std::ranges::any_of(store::open_jobs_of(now, id),
                               [&](const store::Job& job) { return steps_->runs(job.step); });
  };
  bool goes_on = true;
  for (const Step* step : steps_->automatic()) {
    if (step->scope != StepScope::book || !goes_on) continue;
    store::each_queued_book(now, step->id, [&](const std::string& id) {
      goes_on = is_changing(id) || !step->has_inputs(now, id) || visit(*step, id, nullptr);
      return goes_on;
    });
  }
}

bool TaskQueue::has_work() const {
  bool has_any = false;
  context_->catalogue->read([&](const store::Snapshot& now) {
    for (const StepScope scope : {StepScope::page, StepScope::book}) {
      if (!has_any) each_ready(now, scope, [&](auto&&...) { return !(has_any = true); });
    }
  });
  return has_any;
}

std::optional<Claim> TaskQueue::claim(StepScope scope) const {
  const std::filesystem::path locks = context_->state.locks();
  std::optional<Claim> claimed;
  context_->catalogue->read([&](const store::Snapshot& now) {
    each_ready(now, scope, [&](const Step& step, const std::string& id, const store::Job* job) {
      auto pack = NamedLock::try_take(locks, store::pack_lock_name(id), NamedLock::Mode::shared);
      if (!pack) return true;
      const auto pass_over = [&](const store::Task& task) {
        auto lock = NamedLock::try_take(locks, step.lock_name(job ? task.page_id : id));
        if (!lock) return true;
        claimed =
            Claim{&step, id, job ? *job : store::Job{}, task, std::move(*lock), std::move(pack)};
        return false;
      };
      if (job == nullptr) return pass_over({});
      store::each_queued_task(now, job->id, pass_over);
      return !claimed;
    });
  });
  return claimed;
}

std::optional<Assignment> TaskQueue::describe(const Claim& claim) const {
  const Step& step = *claim.step;
  Assignment assignment{.step = step.id,
                        .book_id = claim.book_id,
                        .recipe = steps_->recipe(step),
                        .most_attempts = static_cast<int>(context_->settings.index.attempts),
                        .library = context_->library->location(),
                        .follow_outside_links = context_->settings.library.follow_outside_links,
                        .packs = context_->state.bucket()};
  const bool is_queued = context_->catalogue->read([&](const store::Snapshot& now) {
    if (step.scope == StepScope::book) {
      assignment.inputs = step.hash_of_inputs(now, claim.book_id, nullptr);
      return store::is_book_queued(now, step.id, claim.book_id);
    }
    const auto task = store::find_task(now, claim.task.key);
    if (!task || task->state != store::TaskState::queued) return false;
    assignment.task = *task;
    assignment.page = store::find_page(now, task->page_id).value_or(store::Page{});
    assignment.inputs = step.hash_of_inputs(now, claim.book_id, &assignment.page);
    return true;
  });
  if (!is_queued) return std::nullopt;
  assignment.timeout = context_->task_timeout(assignment.page.leaf.scan.size);
  return assignment;
}

std::optional<Assignment> TaskQueue::assign(const Claim& claim) const {
  auto assignment = describe(claim);
  if (!assignment) return std::nullopt;
  const store::Job job = context_->catalogue->read([&](const store::Snapshot& now) {
    return store::find_job(now, claim.job.id).value_or(claim.job);
  });
  claim.step->prepare(*context_, &job, *assignment);
  if (job.started_at == 0) context_->catalogue->apply({store::StartJob{job.id}});
  return assignment;
}

void TaskQueue::postpone(std::uint64_t job_id) {
  const std::scoped_lock lock(mutex_);
  postponed_.insert(job_id);
}

void TaskQueue::resume_postponed() {
  const std::scoped_lock lock(mutex_);
  postponed_.clear();
}

bool TaskQueue::has_postponed() const {
  const std::scoped_lock lock(mutex_);
  return !postponed_.empty();
}

bool TaskQueue::is_postponed(std::uint64_t job_id) const {
  const std::scoped_lock lock(mutex_);
  return postponed_.contains(job_id);
}

}  // namespace platen::indexer
