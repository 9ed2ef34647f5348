#include "cli/cluster.hpp"

#include <csignal>
#include <iostream>

#include "cli/packs/upload.hpp"
#include "cli/progress.hpp"
#include "indexer/cluster/cluster_workers.hpp"
#include "services/workspace/locations.hpp"
#include "store/books/tallies.hpp"
#include "store/cluster/joining.hpp"
#include "store/migrations/migrate.hpp"
#include "support/io/named_lock.hpp"
#include "support/s3/objects.hpp"

namespace platen::cli {

namespace fs = std::filesystem;

void work(const WorkerOptions& options) {
  // Before there are threads, so that only this one gets them.
  sigset_t endings;
  sigemptyset(&endings);
  for (const int signal : {SIGINT, SIGTERM}) sigaddset(&endings, signal);
  pthread_sigmask(SIG_BLOCK, &endings, nullptr);
  unsetenv("PLATEN_ADMIN_TOKEN");  // The processes that read untrusted files would inherit it.

  const Settings settings = start_with_settings(options.common);
  blaming_settings(settings, [&] {
    const store::StateFolder state(settings.state.folder.empty()
                                       ? services::data_folder() / "worker"
                                       : fs::absolute(settings.state.folder));
    state.prepare();
    std::ignore = s3::client();  // Throws if its variables are wrong.
    const std::string library =
        options.library.empty() ? "" : store::Library::at(options.library, {})->location();
    const indexer::ClusterWorkers crew(settings, state.root(), library);
    std::cout << fmt::format("Working for the cluster {}, on {} at a time.\nState:   {}\n",
                             settings.cluster.name,
                             counted(static_cast<std::int64_t>(crew.size()), "task"),
                             state.root().string())
              << std::flush;
    int signal = 0;
    sigwait(&endings, &signal);
    std::cout << fmt::format("Did {}.\n", counted(crew.tasks_done(), "task"));
  });
}

void found_cluster(const CommonOptions& options) {
  const Settings settings = start_with_settings(options);
  const store::cluster::Link link(settings.cluster);
  const store::StateFolder state = services::existing_state(settings);
  store::migrate_state(state);
  const NamedLock alone = services::lock_exclusively(state);
  store::cluster::require_unfounded(link);
  store::Catalogue catalogue(state.catalogue());
  store::cluster::found_with(link, with_packs_in_bucket(settings, state), catalogue);
  const std::int64_t pages = catalogue.read(
      [](const store::Snapshot& now) { return store::tally_of(now, store::library_tally).pages; });
  std::cout << fmt::format(
      "The cluster {} begins with {}. Start platen serve with this state folder or with new ones, "
      "and platen worker.\n",
      settings.cluster.name, counted(pages, "page"));
}

}  // namespace platen::cli
