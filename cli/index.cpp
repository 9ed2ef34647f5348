#include "cli/index.hpp"

#include <algorithm>
#include <iostream>

#include "cli/progress.hpp"
#include "indexer/indexer.hpp"
#include "store/books/records.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/contents/records.hpp"
#include "store/contents/tables.hpp"
#include "store/jobs/records.hpp"
#include "store/jobs/tables.hpp"
#include "store/recovery/catalogue_copies.hpp"
#include "store/steps/records.hpp"
#include "support/log.hpp"
#include "support/text/natural_order.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

using store::Problem;

bool is_articles(const std::string& name) {
  return equal_ignoring_case(trim(name), "articles");
}

/// Those for single pages. `articles` needs `text`.
std::vector<store::JobType> steps_named(const std::vector<std::string>& names) {
  std::vector<store::JobType> steps;
  for (const std::string& name : names) {
    const auto* step =
        std::ranges::find(store::usual_steps, is_articles(name) ? "text" : to_lower(trim(name)),
                          [](store::JobType each) { return store::word_for(each); });
    if (step == store::usual_steps.end()) {
      fail(
          Fault::bad_setting,
          "--steps: this release has the steps tiles, text, illustrations and articles, not \"{}\"",
          name);
    }
    if (std::ranges::count(steps, *step) == 0) steps.push_back(*step);
  }
  return steps;
}

void add_kept_problems(const indexer::Context& context, const store::Snapshot& catalogue,
                       std::vector<Problem>& problems) {
  std::ranges::move(store::catalogue_state_of(catalogue).problems, std::back_inserter(problems));
  store::each_job(catalogue, [&](const store::Job& job) {
    if (job.type == store::JobType::read || context.runs(job.type))
      std::ranges::move(store::problems_of(catalogue, job), std::back_inserter(problems));
    return true;
  });
  store::each_book(catalogue, [&](const store::Book& book) {
    const std::string cause =
        context.segments ? store::contents_of(catalogue, book.id).run.problem : "";
    if (!cause.empty()) problems.push_back({book.source.path, cause});
    return true;
  });
  std::ranges::stable_sort(problems, natural_less, &Problem::source);
  // A damaged master fails every step alike.
  problems.erase(std::ranges::unique(problems).begin(), problems.end());
}

/// False if anything failed or is left.
bool summarise(const indexer::Context& context, const store::Snapshot& catalogue,
               indexer::Indexer::Progress progress, std::int64_t withdrawals_before,
               const ProgressDisplay& display, std::vector<Problem> problems) {
  add_kept_problems(context, catalogue, problems);
  const store::Tally tally = store::tally_of(catalogue, store::library_tally);
  const auto books = std::ranges::count_if(
      store::shelved_book_ids(catalogue),
      [&](const std::string& id) { return store::tally_of(catalogue, id).pages > 0; });
  using Count = indexer::Indexer::Count;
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
  std::int64_t works = 0;
  for (const std::string& id : store::shelved_book_ids(catalogue)) {
    works +=
        std::ranges::count_if(store::contents_of(catalogue, id).marks, [](const store::Mark& mark) {
          return mark.is_listed() && mark.kind() == store::BoundaryKind::work;
        });
  }
  if (works > 0)
    std::cout << fmt::format("Its tables of contents have {}.\n", counted(works, "article"));
  if (context.settings.packs.tiles &&
      !context.has_room_for_tiles(store::catalogue_state_of(catalogue))) {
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

bool index_with(const Settings& settings, const IndexOptions& options) {
  const std::vector<store::JobType> steps = steps_named(options.steps);
  if (settings.cluster.is_on()) {
    fail(
        Fault::bad_setting,
        "cluster.nats is set, and in a cluster platen serve scans and platen worker does the rest");
  }
  const services::Workspace workspace(settings, options.library, services::Context::Mode::command);
  indexer::Context context = workspace.context();
  if (!steps.empty()) context.steps = steps;
  context.segments = steps.empty() || std::ranges::any_of(options.steps, is_articles);
  context.gathers_edits = false;
  // The summary names every problem, and a warning would tear the progress bar.
  if (context.settings.log.level != "debug") log::set_level("error");
  announce(workspace.context());

  const std::int64_t withdrawals = context.catalogue->read([](const store::Snapshot& catalogue) {
    return store::catalogue_state_of(catalogue).withdrawals;
  });
  ProgressDisplay display("Looking at the library");
  indexer::Indexer::Progress last;
  std::vector<Problem> problems = indexer::Indexer(context).catch_up([&](auto progress) {
    last = progress;
    // The first step with work left, or else the last that had any.
    store::JobType shown = store::JobType::tiles;
    for (const store::JobType step : store::usual_steps) {
      const auto [ended, left] = progress.at(store::place_of(step));
      if (ended + left > 0) shown = step;
      if (left > 0) break;
    }
    const auto [ended, left] = progress.at(store::place_of(shown));
    const std::string_view word = store::word_for(shown);
    display.show(to_upper(word.substr(0, 1)).append(word.substr(1)), ended, ended + left);
  });
  display.clear();
  try {
    store::copy_catalogue_if_due(*context.catalogue, context.state, settings.state);
  } catch (const Error& error) {
    problems.push_back({"catalog", fmt::format("no copy of it can be made: {}", error.what())});
  }
  return context.catalogue->read([&](const store::Snapshot& catalogue) {
    return summarise(context, catalogue, last, withdrawals, display, std::move(problems));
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
