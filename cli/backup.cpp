#include "cli/backup.hpp"

#include <iostream>

#include "cli/progress.hpp"
#include "services/backup/backup.hpp"

namespace platen::cli {
namespace {

std::string files_and_size(const store::BackupTotals& totals) {
  return fmt::format("{} of {:.1f} MB", counted(totals.files, "file"),
                     static_cast<double>(totals.bytes) / 1e6);
}

}  // namespace

void back_up(const BackupOptions& options) {
  const services::Workspace workspace(start_with_settings(options.common));
  std::cout << fmt::format(
      "Copied {} to {}.\n",
      files_and_size(services::back_up(workspace.context(), user(), options.folder)),
      options.folder);
}

void restore(const BackupOptions& options) {
  const Settings settings = start_with_settings(options.common);
  std::cout << fmt::format(
      "Restored {} to {}.\nServe the library with that --state: the indexer stores its tiles "
      "again.\n",
      files_and_size(services::restore(settings, user(), options.folder)), settings.state.folder);
}

bool rebuild(const BackupOptions& options) {
  const Settings settings = start_with_settings(options.common);
  const auto report = services::rebuild_catalogue(settings, user(), options.library);

  std::cout << fmt::format("The catalogue has {} with {}, {} and {}.\n",
                           counted(report.books, "book"), counted(report.pages, "page"),
                           counted(report.corrections, "corrected line"),
                           counted(report.illustrations, "illustration"));
  if (report.started_from.empty()) {
    std::cout << fmt::format(
        "It is made from {}, since no copy could be used. Packs do not hold the log, sign-offs,\n"
        "splits, decisions about articles, descriptions of pictures, notes or sets.\n",
        counted(report.packs, "pack"));
  } else {
    std::cout << fmt::format("It is made from {}, and from {} written since.\n",
                             report.started_from.string(), counted(report.packs, "pack"));
  }
  if (!report.set_aside.empty())
    std::cout << fmt::format("The one before is now in {}.\n", report.set_aside.string());
  if (!report.problems.empty())
    std::cout << counted(std::ssize(report.problems), "problem") << ":\n";
  print_problems(report.problems, "");
  return report.problems.empty();
}

}  // namespace platen::cli
