#include "cli/cluster.hpp"

#include <csignal>
#include <iostream>

#include "cli/packs/upload.hpp"
#include "cli/progress.hpp"
#include "services/cluster/founding.hpp"
#include "services/indexing/workers.hpp"

namespace platen::cli {

void work(const WorkerOptions& options) {
  // Before there are threads, so that only this one gets them.
  sigset_t endings;
  sigemptyset(&endings);
  for (const int signal : {SIGINT, SIGTERM}) sigaddset(&endings, signal);
  pthread_sigmask(SIG_BLOCK, &endings, nullptr);
  unsetenv("PLATEN_ADMIN_TOKEN");  // The processes that read untrusted files would inherit it.

  const Settings settings = start_with_settings(options.common);
  blaming_settings(settings, [&] {
    const auto wait = [&](const services::WorkerStart& start) {
      std::cout << fmt::format("Working for the cluster {}, on {} at a time.\nState:   {}\n",
                               settings.cluster.name, counted(start.tasks_at_once, "task"),
                               start.state_folder.string())
                << std::flush;
      int signal = 0;
      sigwait(&endings, &signal);
    };
    const std::int64_t done = services::work_for_cluster(settings, user(), options.library, wait);
    std::cout << fmt::format("Did {}.\n", counted(done, "task"));
  });
}

void found_cluster(const CommonOptions& options) {
  const Settings settings = start_with_settings(options);
  ProgressDisplay display;
  const std::int64_t pages = services::found_cluster(settings, user(), display.of("Packs"),
                                                     [&](const services::PackUpload& upload) {
                                                       display.clear();
                                                       print_upload(upload);
                                                     });
  std::cout << fmt::format(
      "The cluster {} begins with {}. Start platen serve with this state folder or with new ones, "
      "and platen worker.\n",
      settings.cluster.name, counted(pages, "page"));
}

}  // namespace platen::cli
