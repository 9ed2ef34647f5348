#include "indexer/queue/stale_results.hpp"

#include <unordered_set>

#include "store/jobs/book_queue.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"

namespace platen::indexer {
namespace {

/// Whether the page waits for the step, but no task will ever do it.
bool lacks_task(const store::Snapshot& now, const store::Page& page, const Step& step,
                Retries retries) {
  const store::Work work = store::find_page(now, page.id).value_or(page).work(step.id);
  const auto task = store::find_task(now, work.task);
  return work.progress == store::Progress::pending &&
         (!task || (retries.cancelled && task->state == store::TaskState::cancelled));
}

void queue_pages(const Context& context, const Step& step, const StaleSearch& search,
                 Retries retries) {
  const std::vector<std::string> ids = step.stale_subjects(context, search);
  const std::unordered_set<std::string_view> stale(ids.begin(), ids.end());
  store::QueuePages change{search.book_id, {}, step.id};
  context.catalogue->read([&](const store::Snapshot& now) {
    for (const store::Page& page : search.pages) {
      const store::Progress progress = page.work(step.id).progress;
      const bool is_due =
          progress == store::Progress::pending
              ? lacks_task(now, page, step, retries)
              : stale.contains(page.id) || (retries.failed && progress == store::Progress::failed);
      if (is_due) change.page_ids.push_back(page.id);
    }
  });
  if (!change.page_ids.empty()) context.catalogue->apply({change});
}

void queue_book(const Context& context, const Step& step, const StaleSearch& search,
                Retries retries) {
  bool is_retried = false;
  // A book that is not ready stays off the queue, which would otherwise be slow to go through.
  const bool may_be_queued = context.catalogue->read([&](const store::Snapshot& now) {
    is_retried = retries.failed && !step.problem_of(now, search.book_id).empty();
    return step.has_inputs(now, search.book_id) &&
           !store::is_book_queued(now, step.id, search.book_id);
  });
  if (may_be_queued && (is_retried || !step.stale_subjects(context, search).empty()))
    context.catalogue->apply({store::QueueBook{step.id, search.book_id}});
}

void queue_stale(const Context& context, const ActiveSteps& steps, const Steps& searched,
                 StaleSearch search, Retries retries) {
  if (searched.empty()) return;
  const std::vector<store::Page> pages = context.catalogue->read(
      [&](const store::Snapshot& now) { return store::pages_of(now, search.book_id); });
  if (pages.empty()) return;
  search.pages = pages;
  for (const Step* step : searched) {
    search.recipe = steps.recipe(*step);
    (step->scope == StepScope::page ? queue_pages : queue_book)(context, *step, search, retries);
  }
}

}  // namespace

void queue_stale_results(const Context& context, const ActiveSteps& steps,
                         const std::string& book_id, Retries retries) {
  queue_stale(context, steps, steps.automatic(), {.book_id = book_id, .may_check_files = true},
              retries);
}

void queue_dependent_steps(const Context& context, const ActiveSteps& steps,
                           const std::string& book_id) {
  Steps dependent = steps.automatic();
  context.catalogue->read([&](const store::Snapshot& now) {
    std::erase_if(dependent, [&](const Step* step) {
      return (step->scope == StepScope::page && step->needs.empty()) ||
             !step->has_inputs(now, book_id);
    });
  });
  queue_stale(context, steps, dependent, {.book_id = book_id}, {});
}

}  // namespace platen::indexer
