#include "services/indexing/workers.hpp"

#include "indexer/cluster/cluster_workers.hpp"
#include "indexer/worker_main.hpp"
#include "services/access/policy.hpp"
#include "services/workspace/locations.hpp"
#include "support/s3/objects.hpp"

namespace platen::services {

std::int64_t work_for_cluster(const Settings& settings, const Principal& principal,
                              const std::string& library,
                              const std::function<void(const WorkerStart&)>& wait) {
  require(principal, Action::administer);
  const store::StateFolder state(settings.state.folder.empty()
                                     ? data_folder() / "worker"
                                     : std::filesystem::absolute(settings.state.folder));
  state.prepare();
  std::ignore = s3::client();  // Throws if its variables are wrong.
  const indexer::ClusterWorkers workers(
      settings, state.root(), library.empty() ? "" : store::Library::at(library, {})->location());
  wait({static_cast<std::int64_t>(workers.size()), state.root()});
  return workers.tasks_done();
}

std::string worker_process_command() {
  return indexer::worker_command;
}

void run_worker_process() {
  indexer::run_worker_process();
}

}  // namespace platen::services
