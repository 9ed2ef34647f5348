#include "services/jobs/progress.hpp"

#include <map>

#include "indexer/steps/list.hpp"
#include "services/background_work.hpp"
#include "store/books/tallies.hpp"
#include "store/jobs/tables.hpp"

namespace platen::services {

std::vector<StepProgress> progress_by_step(const store::Tally& tally) {
  std::vector<StepProgress> steps;
  for (const indexer::Step* step : indexer::automatic_page_steps()) {
    const auto counts = tally.of(step->id);
    steps.push_back({step->id, step->name, counts.done, counts.failed, step->found_in(tally)});
  }
  return steps;
}

IndexerLoad indexer_load(const Context& context) {
  IndexerLoad load{.is_held_up = !context.background->obstacle().empty()};
  std::map<store::StepId, std::int64_t> queued;
  context.read([&](const store::Snapshot& now) {
    load.tally = store::tally_of(now, store::library_tally);
    store::each_open_job(now, [&](const store::Job& job) {
      queued[job.step] += job.left();
      return true;
    });
    load.books = static_cast<std::int64_t>(store::unsealed_books(now).size() +
                                           indexer::due_book_count(context.settings, now));
  });
  for (const indexer::Step* step : indexer::page_steps())
    load.queues.push_back({step->name, queued[step->id]});
  return load;
}

std::optional<ClusterStatus> cluster_status(const Context& context) {
  const store::cluster::Follower* follower = context.background->follower();
  if (follower == nullptr) return std::nullopt;
  return ClusterStatus{context.catalogue->membership().position, follower->obstacle().empty(),
                       context.background->is_scanning()};
}

}  // namespace platen::services
