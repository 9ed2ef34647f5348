#include "indexer/queue/task_runner.hpp"

#include "indexer/articles/step.hpp"
#include "indexer/illustrations/describe.hpp"
#include "indexer/queue/upkeep.hpp"
#include "store/catalogue/vocabulary.hpp"
#include "store/pages/page_finder.hpp"
#include "support/concurrency/lane.hpp"
#include "support/log.hpp"

namespace platen::indexer {

using store::Snapshot;

bool TaskRunner::is_due(const store::Job& job) const {
  const std::scoped_lock lock(mutex_);
  return context_->runs(job.type) && !postponed_.contains(job.id);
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
    snapshot.each_open_job([&](const store::Job& job) { return !(has_any = is_due(job)); });
  });
  return has_any || !books_to_segment(*context_).empty();
}

std::optional<TaskRunner::Claim> TaskRunner::claim() const {
  const std::filesystem::path locks = context_->state.locks();
  std::optional<Claim> claimed;
  context_->catalogue->read([&](const Snapshot& snapshot) {
    snapshot.each_open_job([&](const store::Job& job) {
      if (!is_due(job)) return true;
      auto pack =
          NamedLock::try_take(locks, store::pack_lock_name(job.book_id), NamedLock::Mode::shared);
      if (!pack) return true;
      snapshot.each_queued_task(job.id, [&](const store::Task& task) {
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

bool TaskRunner::run_one(Worker& worker) {
  const std::shared_lock lock(running_);
  for (const std::string& book_id : books_to_segment(*context_)) {
    if (!segment_book(*context_, book_id, &worker)) continue;
    seal_if_idle(*context_, book_id);
    return true;
  }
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
  store::Page page;
  catalogue.read([&](const Snapshot& snapshot) {
    task = snapshot.task(claim.task.key);
    page = snapshot.page(claim.task.page_id).value_or(store::Page{});
  });
  if (!task || task->state != store::TaskState::queued) return;
  if (claim.job.started_at == 0 && claim.job.type == store::JobType::text)
    follow_settings(*context_, page.book_id);
  if (claim.job.started_at == 0) catalogue.apply({store::StartJob{claim.job.id}});

  std::optional<store::Change> change;
  try {
    change = perform(claim.job, task->key, page, worker);
  } catch (const Error& error) {
    Lane::checkpoint();
    if (error.fault() == Fault::disk_full) throw;
    if (!record_failure(*task, page, error)) return;
  }
  if (change) catalogue.apply(*change);
  ++ended_.at(store::place_of(claim.job.type));
  if (claim.job.type == store::JobType::text) context_->search->update_page(page.id);
  if (claim.job.type != store::JobType::tiles) describe_illustrations(*context_, page.id);
}

store::Change TaskRunner::perform(const store::Job& job, store::TaskKey key,
                                  const store::Page& page, Worker& worker) const {
  const Settings& settings = context_->settings;
  const Moment timeout = context_->timeout_for(page);
  if (job.type == store::JobType::illustrations || job.type == store::JobType::vision)
    return detect(job, key, page, worker, timeout);
  if (job.type == store::JobType::tiles) {
    const bool replaces_tiles = settings.packs.tiles && !page.tiles.path.empty();
    const bool has_room = context_->catalogue->read(
        [&](const Snapshot& snapshot) { return context_->has_room_for_tiles(snapshot.ledger()); });
    const auto result = worker.run<TilesResult>(
        {TilesTask{page, store::recipe_of(settings), replaces_tiles || has_room}}, timeout);
    return {store::FinishTask{key, result.sha256, result.tiles, context_->most_tile_bytes()}};
  }
  TextTask task{page};
  context_->catalogue->read([&](const Snapshot& snapshot) {
    const store::PackVersions versions = snapshot.versions_of(page.book_id);
    task.recipe = versions.at(versions.active).text;
    for (const store::Page& other : snapshot.pages_of(page.book_id, 3))
      task.other_sources.push_back(other.leaf.scan.source);
  });
  const auto result = worker.run<TextResult>({task}, timeout);
  if (!result.problem.empty())
    log::warning(fmt::format("{}: {}", page.leaf.scan.source.text(), result.problem));
  return {store::FinishText{key, result.text, result.problem, result.is_damage}};
}

store::Change TaskRunner::detect(const store::Job& job, store::TaskKey key, const store::Page& page,
                                 Worker& worker, Moment timeout) const {
  const Settings::Illustrations& settings = context_->settings.illustrations;
  DetectionTask task{page, settings.weights};
  try {
    if (!job.model.empty()) task.endpoint = endpoint_for(job.model, settings);
  } catch (const Error& error) {
    return {store::FailTask{key, error.what()}};
  }
  auto result = worker.run<DetectionResult>({task}, timeout);
  if (!result.refusal.empty()) {
    log::warning(fmt::format("{}: {}", page.leaf.scan.source.text(), result.refusal));
    return {store::FailTask{key, result.refusal}};
  }
  return {store::FinishDetection{key,
                                 job.model.empty() ? std::string(store::builtin_model) : job.model,
                                 detector_, std::move(result.findings), result.ink, result.paper}};
}

bool TaskRunner::record_failure(const store::Task& task, const store::Page& page,
                                const Error& error) {
  if (error.fault() != Fault::bad_master && error.fault() != Fault::system) {
    const std::scoped_lock lock(mutex_);
    postponed_.insert(task.key.job);
    return false;
  }
  const auto attempts = static_cast<int>(context_->settings.index.attempts);
  context_->catalogue->apply(
      {store::FailTask{task.key, error.what(), error.fault() == Fault::bad_master, attempts}});
  const std::string message = fmt::format("{}: {}", page.leaf.scan.source.text(), error.what());
  const bool has_ended = task.attempts + 1 >= attempts;
  if (has_ended) {
    log::warning(message);
  } else {
    log::debug(message + "; it is tried again");
  }
  return has_ended;
}

}  // namespace platen::indexer
