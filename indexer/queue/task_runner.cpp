#include "indexer/queue/task_runner.hpp"

#include "indexer/queue/upkeep.hpp"
#include "store/pages/page_finder.hpp"
#include "support/concurrency/lane.hpp"
#include "support/log.hpp"

namespace platen::indexer {

using store::Snapshot;

bool TaskRunner::is_postponed(std::uint64_t job) const {
  const std::scoped_lock lock(mutex_);
  return postponed_.contains(job);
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
    snapshot.each_open_job(
        [&](const store::Job& job) { return !(has_any = !is_postponed(job.id)); });
  });
  return has_any;
}

std::optional<TaskRunner::Claim> TaskRunner::claim() const {
  const std::filesystem::path locks = context_->state.locks();
  std::optional<Claim> claimed;
  context_->catalogue->read([&](const Snapshot& snapshot) {
    snapshot.each_open_job([&](const store::Job& job) {
      if (is_postponed(job.id)) return true;
      auto pack =
          NamedLock::try_take(locks, store::pack_lock_name(job.book_id), NamedLock::Mode::shared);
      if (!pack) return true;
      snapshot.each_queued_task(job.id, [&](const store::Task& task) {
        auto page = NamedLock::try_take(locks, "page " + task.page_id);
        if (page) claimed = Claim{job, task, std::move(*pack), std::move(*page)};
        return !claimed;
      });
      return !claimed;
    });
  });
  return claimed;
}

bool TaskRunner::run_one(Worker& worker) {
  const std::shared_lock lock(running_);
  auto claimed = claim();
  if (!claimed) return false;
  const std::string book_id = claimed->job.book_id;
  run(*claimed, worker);
  claimed.reset();
  seal_if_idle(*context_, book_id);
  return true;
}

void TaskRunner::run(const Claim& claim, Worker& worker) {
  store::Catalogue& catalogue = *context_->catalogue;
  // Read again: whoever held the lock before may just have done the task.
  std::optional<store::Task> task;
  TilesTask work{.recipe = store::recipe_of(context_->settings)};
  catalogue.read([&](const Snapshot& snapshot) {
    task = snapshot.task(claim.task.key);
    work.page = snapshot.page(claim.task.page_id).value_or(store::Page{});
    const bool replaces_tiles = context_->settings.packs.tiles && !work.page.tiles.path.empty();
    work.makes_tiles = replaces_tiles || context_->has_room_for_tiles(snapshot.ledger());
  });
  if (!task || task->state != store::TaskState::queued) return;
  if (claim.job.started_at == 0) catalogue.apply({store::StartJob{claim.job.id}});

  const Pixels megapixels = work.page.leaf.scan.size.area() / 1'000'000;
  TilesResult result;
  try {
    result = worker.run<TilesResult>(
        {work}, (context_->settings.index.task_timeout_seconds + megapixels) * one_second);
  } catch (const Error& error) {
    Lane::checkpoint();
    if (error.fault() == Fault::disk_full) throw;
    record_failure(*task, work.page, error);
    return;
  }
  catalogue.apply(
      {store::FinishTask{task->key, result.sha256, result.tiles, context_->most_tile_bytes()}});
  ++tasks_ended_;
}

void TaskRunner::record_failure(const store::Task& task, const store::Page& page,
                                const Error& error) {
  if (error.fault() != Fault::bad_master && error.fault() != Fault::system) {
    const std::scoped_lock lock(mutex_);
    postponed_.insert(task.key.job);
    return;
  }
  const auto attempts = static_cast<int>(context_->settings.index.attempts);
  context_->catalogue->apply(
      {store::FailTask{task.key, error.what(), error.fault() == Fault::bad_master, attempts}});
  const std::string message = fmt::format("{}: {}", page.leaf.scan.source.text(), error.what());
  if (task.attempts + 1 < attempts) {
    log::debug(message + "; it is tried again");
  } else {
    log::warning(message);
    ++tasks_ended_;
  }
}

}  // namespace platen::indexer
