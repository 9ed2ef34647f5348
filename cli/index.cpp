#include "cli/index.hpp"

#include <algorithm>
#include <iostream>

#include "cli/progress.hpp"
#include "indexer/indexer.hpp"
#include "indexer/tiles/disk_cap.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/contents/tables.hpp"
#include "store/jobs/tables.hpp"
#include "store/recovery/catalogue_copies.hpp"
#include "support/log.hpp"
#include "support/text/natural_order.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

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

/// False if anything failed or is left.
bool summarise(const indexer::Context& context, const store::Snapshot& catalogue,
               const indexer::Indexer::Progress& progress, std::int64_t withdrawals_before,
               const ProgressDisplay& display, const std::vector<Problem>& problems) {
  const store::Tally tally = store::tally_of(catalogue, store::library_tally);
  const auto books = std::ranges::count_if(
      store::shelved_book_ids(catalogue),
      [&](const std::string& id) { return store::tally_of(catalogue, id).pages > 0; });
  using Count = indexer::Indexer::StepProgress;
  const std::int64_t left = std::ranges::max(progress, {}, &Count::left).left;
  std::cout << fmt::format(
      "Worked on {} in {}.\nThe library has {} with {}; stored tiles for {} take {}, and {} have "
      "text.\n",
      counted(std::ranges::max(progress, {}, &Count::ended).ended, "page"), display.elapsed(),
      counted(books, "book"), counted(tally.pages, "page"), tally.tiled,
      size_text(tally.tile_bytes), tally.with_text);
  if (tally.illustrations > 0)
    std::cout << fmt::format("Its pages have {}, ornaments included.\n",
                             counted(tally.illustrations, "illustration"));
  std::int64_t articles = 0;
  for (const std::string& id : store::shelved_book_ids(catalogue)) {
    articles +=
        std::ranges::count_if(store::contents_of(catalogue, id).marks, [](const store::Mark& mark) {
          return mark.is_listed() && mark.kind() == store::BoundaryKind::work;
        });
  }
  if (articles > 0)
    std::cout << fmt::format("Its tables of contents have {}.\n", counted(articles, "article"));
  if (context.settings.packs.tiles && !indexer::has_room_for_tiles(context.settings, catalogue)) {
    std::cout << "Stored tiles have reached packs.max_tiles_mb; other pages are served from their "
                 "masters.\n";
  }
  if (const std::int64_t withdrawn =
          store::catalogue_state_of(catalogue).withdrawals - withdrawals_before;
      withdrawn > 0) {
    std::cout << fmt::format("Withdrawn, with their ids kept, since their files are gone: {}.\n",
                             counted(withdrawn, "page"));
  }
  if (left > 0)
    std::cout << fmt::format("Left for the next run: {}, whose files are away or changing.\n",
                             counted(left, "page"));
  if (!problems.empty()) std::cout << counted(std::ssize(problems), "problem") << ":\n";
  print_problems(problems, " in /api/jobs");
  return problems.empty() && left == 0;
}

/// Shows the first step with work left, or else the last that had any.
void show_progress(const indexer::Indexer::Progress& progress, ProgressDisplay& display) {
  indexer::Indexer::StepProgress shown = progress.front();
  for (const indexer::Indexer::StepProgress& each : progress) {
    if (each.ended + each.left > 0) shown = each;
    if (each.left > 0) break;
  }
  const auto [step, ended, left] = shown;
  display.show(to_upper(step.substr(0, 1)).append(step.substr(1)), ended, ended + left);
}

bool index_with(const Settings& settings, const IndexOptions& options) {
  const indexer::Steps steps = indexer::steps_named(options.steps);
  if (settings.cluster.is_on()) {
    fail(
        Fault::bad_setting,
        "cluster.nats is set, and in a cluster platen serve scans and platen worker does the rest");
  }
  const services::Workspace workspace(settings, options.library, services::Context::Mode::command);
  indexer::Context context = workspace.context();
  context.gathers_edits = false;
  // The summary names every problem, and a warning would tear the progress bar.
  if (context.settings.log.level != "debug") log::set_level("error");
  announce(workspace.context());
  const indexer::ActiveSteps active(settings, steps);

  const std::int64_t withdrawals = context.catalogue->read([](const store::Snapshot& catalogue) {
    return store::catalogue_state_of(catalogue).withdrawals;
  });
  ProgressDisplay display("Looking at the library");
  indexer::Indexer::Progress last;
  std::vector<Problem> problems =
      indexer::Indexer(context, active).catch_up([&](const indexer::Indexer::Progress& progress) {
        last = progress;
        show_progress(progress, display);
      });
  display.clear();
  try {
    store::copy_catalogue_if_due(*context.catalogue, context.state, settings.state);
  } catch (const Error& error) {
    problems.push_back({"catalog", fmt::format("no copy of it can be made: {}", error.what())});
  }
  return context.catalogue->read([&](const store::Snapshot& catalogue) {
    add_kept_problems(active, steps, catalogue, problems);
    return summarise(context, catalogue, last, withdrawals, display, problems);
  });
}

}  // namespace

bool index(const IndexOptions& options) {
  const Settings settings = start_with_settings(options.common);
  bool succeeded = false;
  blaming_settings(settings, [&] { succeeded = index_with(settings, options); });
  return succeeded;
}

}  // namespace platen::cli
