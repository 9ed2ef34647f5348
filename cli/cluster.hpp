#pragma once

#include <string>

#include "cli/startup.hpp"

namespace platen::cli {

struct WorkerOptions {
  CommonOptions common;
  std::string library;
};

/// `platen worker`. Returns after SIGTERM or SIGINT.
void work(const WorkerOptions& options);

/// `platen cluster init`.
void found_cluster(const CommonOptions& options);

}  // namespace platen::cli
