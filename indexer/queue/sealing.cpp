#include "indexer/queue/sealing.hpp"

#include <algorithm>

#include "indexer/queue/stale_results.hpp"
#include "store/books/tallies.hpp"
#include "store/jobs/tables.hpp"
#include "store/packs/seal.hpp"
#include "store/published/page_finder.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"

namespace platen::indexer {

std::string seal_if_idle(const Context& context, const ActiveSteps& steps,
                         const std::string& book_id) {
  const bool is_due = context.catalogue->read([&](const store::Snapshot& snapshot) {
    // A job that has not begun may be days away.
    const auto is_under_way = [&](const store::Job& job) {
      return steps.runs(job.step) && find_step(job.step)->has_inputs(snapshot, book_id) &&
             (find_step(job.step)->delays_sealing || job.started_at != 0);
    };
    const auto due_at = store::seal_due_at(snapshot, book_id);
    return due_at && (!context.gathers_edits || *due_at <= now()) &&
           std::ranges::none_of(store::open_jobs_of(snapshot, book_id), is_under_way);
  });
  try {
    if (!is_due) return "";
    for (const Step* step : all_steps()) step->repair_book(context, book_id);
    context.search->update_book(book_id);
    if (store::seal_pack(*context.catalogue, context.state, book_id,
                         store::recipe_of(context.settings)))
      queue_dependent_steps(context, steps, book_id);
    return "";
  } catch (const Error& error) {
    if (error.fault() == Fault::disk_full) throw;
    return error.what();
  }
}

std::vector<store::Problem> seal_idle_packs(const Context& context, const ActiveSteps& steps) {
  std::vector<store::Problem> problems;
  for (const std::string& id : context.catalogue->read(
           [](const store::Snapshot& now) { return store::unsealed_books(now); })) {
    Lane::checkpoint();
    if (std::string cause = seal_if_idle(context, steps, id); !cause.empty())
      problems.push_back({"packs/" + id, std::move(cause)});
  }
  return problems;
}

}  // namespace platen::indexer
