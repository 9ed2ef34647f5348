#include "services/indexing/index_run.hpp"

#include <algorithm>

#include "indexer/indexer.hpp"
#include "indexer/steps/list.hpp"
#include "indexer/tiles/disk_cap.hpp"
#include "services/access/policy.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/contents/tables.hpp"
#include "store/jobs/tables.hpp"
#include "store/recovery/catalogue_copies.hpp"
#include "support/error.hpp"
#include "support/text/natural_order.hpp"

namespace platen::services {
namespace {

using indexer::Indexer;
using store::Problem;

/// Adds the problems that the catalogue keeps, but not those of steps that were not asked for.
void add_kept_problems(const indexer::ActiveSteps& active, const indexer::Steps& chosen,
                       const store::Snapshot& catalogue, std::vector<Problem>& problems) {
  std::ranges::move(store::catalogue_state_of(catalogue).problems, std::back_inserter(problems));
  store::each_job(catalogue, [&](const store::Job& job) {
    if (job.is_read() || active.runs(job.step))
      std::ranges::move(store::problems_of(catalogue, job), std::back_inserter(problems));
    return true;
  });
  store::each_book(catalogue, [&](const store::Book& book) {
    for (const indexer::Step* step : chosen) {
      if (std::string cause = step->problem_of(catalogue, book.id); !cause.empty())
        problems.push_back({book.source.path, std::move(cause)});
    }
    return true;
  });
  std::ranges::stable_sort(problems, natural_less, &Problem::source);
  // A damaged master fails every step alike.
  problems.erase(std::ranges::unique(problems).begin(), problems.end());
}

void count_library(const Settings& settings, const store::Snapshot& now, IndexReport& report) {
  report.tally = store::tally_of(now, store::library_tally);
  for (const std::string& id : store::shelved_book_ids(now)) {
    report.books += store::tally_of(now, id).pages > 0 ? 1 : 0;
    report.articles += std::ranges::count_if(
        store::contents_of(now, id).starts, [](const store::ArticleStart& start) {
          return start.is_listed() && start.kind() == store::BoundaryKind::article;
        });
  }
  report.has_reached_tile_cap = settings.packs.tiles && !indexer::has_room_for_tiles(settings, now);
}

/// The first step with work left, or else the last that had any.
Indexer::StepProgress current_step(const Indexer::Progress& progress) {
  Indexer::StepProgress current = progress.front();
  for (const Indexer::StepProgress& each : progress) {
    if (each.ended + each.left > 0) current = each;
    if (each.left > 0) break;
  }
  return current;
}

std::int64_t withdrawals_in(const store::Snapshot& now) {
  return store::catalogue_state_of(now).withdrawals;
}

}  // namespace

std::vector<std::string_view> step_names() {
  return indexer::step_names();
}

void check_index_run(const Settings& settings, const std::vector<std::string>& steps) {
  std::ignore = indexer::steps_named(steps);
  if (!settings.cluster.is_on()) return;
  fail(Fault::bad_setting,
       "cluster.nats is set, and in a cluster platen serve scans and platen worker does the rest");
}

IndexReport index_library(const Context& context, const Principal& principal,
                          const std::vector<std::string>& steps, const ShowStep& show) {
  require(principal, Action::administer);
  check_index_run(context.settings, steps);
  const indexer::Steps chosen = indexer::steps_named(steps);
  const indexer::ActiveSteps active(context.settings, chosen);
  indexer::Context for_run = context;
  for_run.gathers_edits = false;
  const std::int64_t withdrawn_before = context.read(withdrawals_in);

  IndexReport report;
  report.problems = Indexer(for_run, active).catch_up([&](const Indexer::Progress& progress) {
    using Step = Indexer::StepProgress;
    report.pages_done = std::ranges::max(progress, {}, &Step::ended).ended;
    report.pages_left = std::ranges::max(progress, {}, &Step::left).left;
    const auto [step, ended, left] = current_step(progress);
    show(step, ended, ended + left);
  });
  try {
    store::copy_catalogue_if_due(*context.catalogue, context.state, context.settings.state);
  } catch (const Error& error) {
    report.problems.push_back(
        {"catalog", fmt::format("no copy of it can be made: {}", error.what())});
  }
  context.read([&](const store::Snapshot& now) {
    add_kept_problems(active, chosen, now, report.problems);
    count_library(context.settings, now, report);
    report.pages_withdrawn = withdrawals_in(now) - withdrawn_before;
  });
  return report;
}

}  // namespace platen::services
