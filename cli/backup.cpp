#include "cli/backup.hpp"

#include <iostream>

#include "cli/packs/open_state.hpp"
#include "cli/packs/upload.hpp"
#include "cli/progress.hpp"
#include "indexer/rebuild/rebuild.hpp"
#include "store/backup.hpp"
#include "store/pages/page_finder.hpp"
#include "support/error.hpp"

namespace platen::cli {
namespace {

std::string said_of(const store::BackupTotals& totals) {
  return fmt::format("{} of {:.1f} MB", counted(totals.files, "file"),
                     static_cast<double>(totals.bytes) / 1e6);
}

}  // namespace

void back_up(const BackupOptions& options) {
  const OpenState opened(options.common);
  const store::StateFolder& state = opened.context().state;
  const store::Catalogue& catalogue = *opened.context().catalogue;
  std::cout << fmt::format("Copied {} to {}.\n",
                           said_of(store::back_up(catalogue, state, options.folder)),
                           options.folder);
}

void restore(const BackupOptions& options) {
  const Settings settings = start_with_settings(options.common);
  const std::string& folder = settings.state.folder;
  if (folder.empty()) fail(Fault::bad_setting, "name the state folder to make with --state");
  const store::StateFolder state(std::filesystem::absolute(folder));
  std::cout << fmt::format(
      "Restored {} to {}.\nServe the library with that --state: the indexer stores its tiles "
      "again.\n",
      said_of(store::restore(options.folder, state, store::recipe_of(settings))), folder);
}

bool rebuild(const BackupOptions& options) {
  const Settings settings = start_with_settings(options.common);
  if (settings.cluster.is_on()) {
    fail(Fault::bad_setting,
         "cluster.nats is set: remove a node's catalogue, and it takes a new one from its cluster");
  }
  const store::StateFolder named = named_state(settings);
  if (settings.packs.bucket.empty() && !std::filesystem::is_directory(named.root()))
    fail(Fault::bad_setting, "there is no state folder {}", settings.state.folder);
  named.prepare();
  const store::StateFolder state = with_bucket(named, settings);
  const NamedLock alone = have_alone(state);
  const auto library = library_of(state, settings, options.library);
  hide_state(*library, state);
  const indexer::RebuildReport report = indexer::rebuild_catalogue(settings, *library, state);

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
