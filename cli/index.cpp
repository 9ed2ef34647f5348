#include "cli/index.hpp"

#include <iostream>

#include "cli/progress.hpp"
#include "services/indexing/index_run.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

void print_report(const services::IndexReport& report, const std::string& elapsed) {
  const store::Tally& tally = report.tally;
  std::cout << fmt::format(
      "Worked on {} in {}.\nThe library has {} with {}; stored tiles for {} take {}, and {} have "
      "text.\n",
      counted(report.pages_done, "page"), elapsed, counted(report.books, "book"),
      counted(tally.pages, "page"), tally.tiled, size_text(tally.tile_bytes), tally.with_text);
  if (tally.illustrations > 0)
    std::cout << fmt::format("Its pages have {}, ornaments included.\n",
                             counted(tally.illustrations, "illustration"));
  if (report.articles > 0)
    std::cout << fmt::format("Its tables of contents have {}.\n",
                             counted(report.articles, "article"));
  if (report.has_reached_tile_cap) {
    std::cout << "Stored tiles have reached packs.max_tiles_mb; other pages are served from their "
                 "masters.\n";
  }
  if (report.pages_withdrawn > 0) {
    std::cout << fmt::format("Withdrawn, with their ids kept, since their files are gone: {}.\n",
                             counted(report.pages_withdrawn, "page"));
  }
  if (report.pages_left > 0)
    std::cout << fmt::format("Left for the next run: {}, whose files are away or changing.\n",
                             counted(report.pages_left, "page"));
  if (!report.problems.empty())
    std::cout << counted(std::ssize(report.problems), "problem") << ":\n";
  print_problems(report.problems, " in /api/jobs");
}

bool index_with(const Settings& settings, const IndexOptions& options) {
  services::check_index_run(settings, options.steps);
  const services::Workspace workspace(settings, options.library, services::Context::Mode::command);
  // The summary names every problem, and a warning would tear the progress bar.
  if (settings.log.level != "debug") log::set_level("error");
  announce(workspace.context());
  ProgressDisplay display("Looking at the library");
  const services::IndexReport report = services::index_library(
      workspace.context(), user(), options.steps,
      [&](std::string_view step, std::int64_t done, std::int64_t total) {
        display.show(to_upper(step.substr(0, 1)).append(step.substr(1)), done, total);
      });
  display.clear();
  print_report(report, display.elapsed());
  return report.problems.empty() && report.pages_left == 0;
}

}  // namespace

bool index(const IndexOptions& options) {
  const Settings settings = start_with_settings(options.common);
  bool succeeded = false;
  blaming_settings(settings, [&] { succeeded = index_with(settings, options); });
  return succeeded;
}

}  // namespace platen::cli
