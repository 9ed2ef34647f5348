#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "services/access/principal.hpp"
#include "support/settings/settings.hpp"

// Processes that only do the indexer's tasks. They have no catalogue.
namespace platen::services {

struct WorkerStart {
  std::int64_t tasks_at_once = 0;
  std::filesystem::path state_folder;  ///< For its scratch files.
};

/// Does a cluster's tasks until `wait` returns, and returns how many it has done. `library` is
/// empty if this machine has it where the servers do.
std::int64_t work_for_cluster(const Settings& settings, const Principal& principal,
                              const std::string& library,
                              const std::function<void(const WorkerStart&)>& wait);

/// The hidden command with which the indexer starts this program as one of its workers.
std::string worker_process_command();
/// The body of that command.
void run_worker_process();

}  // namespace platen::services
