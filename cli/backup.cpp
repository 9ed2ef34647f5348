#include "cli/backup.hpp"

#include <iostream>

#include "cli/packs/open_state.hpp"
#include "cli/progress.hpp"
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

}  // namespace platen::cli
