#include "cli/index.hpp"

#include <algorithm>
#include <iostream>

#include "cli/progress.hpp"
#include "indexer/indexer.hpp"
#include "support/log.hpp"
#include "support/text/natural_order.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

using store::Problem;

void check_steps(const std::vector<std::string>& steps) {
  for (const std::string& step : steps) {
    if (equal_ignoring_case(trim(step), "tiles")) continue;
    fail(Fault::bad_setting, "--steps: this release has only the step tiles, not \"{}\"", step);
  }
}

void add_kept_problems(const store::Snapshot& catalogue, std::vector<Problem>& problems) {
  std::ranges::move(catalogue.ledger().problems, std::back_inserter(problems));
  catalogue.each_job([&](const store::Job& job) {
    if (job.type != store::JobType::scan)
      std::ranges::move(catalogue.problems_of(job), std::back_inserter(problems));
    return true;
  });
  std::ranges::stable_sort(problems, natural_less, &Problem::source);
}

/// False if anything failed or is left.
bool summarise(const indexer::Context& context, const store::Snapshot& catalogue,
               std::int64_t ended, std::int64_t withdrawals_before, const ProgressDisplay& display,
               std::vector<Problem> problems) {
  add_kept_problems(catalogue, problems);
  const store::Tally tally = catalogue.tally(store::library_tally);
  const auto books =
      std::ranges::count_if(catalogue.shelved_book_ids(),
                            [&](const std::string& id) { return catalogue.tally(id).pages > 0; });
  const std::int64_t left = tally.pages - tally.done - tally.failed;
  std::cout << fmt::format(
      "Worked on {} in {}.\nThe library has {} with {}; stored tiles for {} take {}.\n",
      counted(ended, "page"), display.elapsed(), counted(books, "book"),
      counted(tally.pages, "page"), tally.tiled, size_text(tally.tile_bytes));
  if (context.settings.packs.tiles && !context.has_room_for_tiles(catalogue.ledger())) {
    std::cout << "Stored tiles have reached packs.max_tiles_mb; other pages are served from their "
                 "masters.\n";
  }
  if (const std::int64_t withdrawn = catalogue.ledger().withdrawals - withdrawals_before;
      withdrawn > 0) {
    std::cout << fmt::format("Withdrawn, with their ids kept, since their files are gone: {}.\n",
                             counted(withdrawn, "page"));
  }
  if (left > 0)
    std::cout << fmt::format("Left for the next run: {}, whose files are away or changing.\n",
                             counted(left, "page"));
  if (!problems.empty()) std::cout << counted(std::ssize(problems), "problem") << ":\n";
  for (const auto& [source, cause] : problems) {
    std::cout << "  " << printable(source.empty() ? "the library" : source) << ": "
              << printable(cause) << '\n';
  }
  return problems.empty() && left == 0;
}

}  // namespace

bool index(const IndexOptions& options) {
  check_steps(options.steps);
  const Workspace workspace(start_with_settings(options.common), options.library);
  const indexer::Context& context = workspace.context();
  // The summary names every problem, and a warning would tear the progress bar.
  if (context.settings.log.level != "debug") log::set_level("error");
  workspace.announce();

  const std::int64_t withdrawals = context.catalogue->read(
      [](const store::Snapshot& catalogue) { return catalogue.ledger().withdrawals; });
  ProgressDisplay display;
  std::int64_t ended = 0;
  std::vector<Problem> problems = indexer::Indexer(context).catch_up([&](auto progress) {
    ended = progress.ended;
    display.show(progress.ended, progress.ended + progress.left);
  });
  display.clear();
  return context.catalogue->read([&](const store::Snapshot& catalogue) {
    return summarise(context, catalogue, ended, withdrawals, display, std::move(problems));
  });
}

}  // namespace platen::cli
