#include "cli/cluster.hpp"

#include <csignal>
#include <iostream>

#include "cli/packs/open_state.hpp"
#include "cli/progress.hpp"
#include "indexer/cluster/crew.hpp"
#include "store/cluster/joining.hpp"
#include "store/packs/upload.hpp"
#include "support/io/named_lock.hpp"
#include "support/s3/objects.hpp"

namespace platen::cli {
namespace {

namespace fs = std::filesystem;

NamedLock have_alone(const store::StateFolder& state) {
  auto lock = NamedLock::try_take(state.locks(), store::use_lock_name);
  if (!lock) fail(Fault::conflict, "{} is in use: stop its server first", state.root().string());
  return std::move(*lock);
}

/// Returns the state as it is afterwards.
store::StateFolder with_packs_in_bucket(const Settings& settings, const store::StateFolder& state) {
  if (settings.packs.bucket.empty() && state.bucket().empty())
    fail(Fault::bad_setting, "packs.bucket must name the place for the packs: s3://bucket/prefix");
  if (!state.bucket().empty()) {
    std::cout << fmt::format("The packs are in {} already.\n", state.bucket());
    return state;
  }
  const std::string bucket = bucket_in(settings);
  ProgressDisplay display;
  const std::int64_t files = store::upload_packs(
      state, bucket,
      [&](std::int64_t done, std::int64_t total) { display.show("Packs", done, total); });
  display.clear();
  std::cout << fmt::format("The packs are in {}: {}. {} is no longer used, and may be removed.\n",
                           bucket, counted(files, "file"), state.local_packs().string());
  return store::StateFolder(state.root(), bucket);
}

}  // namespace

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
                                       ? data_folder() / "worker"
                                       : fs::absolute(settings.state.folder));
    state.prepare();
    std::ignore = s3::client();  // Throws if its variables are wrong.
    const std::string library =
        options.library.empty() ? "" : store::Library::at(options.library, {})->location();
    const indexer::Crew crew(settings, state.root(), library);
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

void upload_packs(const CommonOptions& options) {
  const Settings settings = start_with_settings(options);
  const store::StateFolder state = existing_state(settings);
  const NamedLock alone = have_alone(state);
  with_packs_in_bucket(settings, state);
}

void found_cluster(const CommonOptions& options) {
  const Settings settings = start_with_settings(options);
  store::cluster::Link link(settings.cluster);
  const store::StateFolder state = existing_state(settings);
  const NamedLock alone = have_alone(state);
  store::cluster::require_unfounded(link);
  store::Catalogue catalogue(state.catalogue());
  store::cluster::found_with(link, with_packs_in_bucket(settings, state), catalogue);
  const std::int64_t pages = catalogue.read(
      [](const store::Snapshot& now) { return now.tally(store::library_tally).pages; });
  std::cout << fmt::format(
      "The cluster {} begins with {}. Start platen serve with this state folder or with new ones, "
      "and platen worker.\n",
      settings.cluster.name, counted(pages, "page"));
}

}  // namespace platen::cli
