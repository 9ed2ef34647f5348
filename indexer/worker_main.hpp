#pragma once

#include "indexer/worker/worker.hpp"

namespace platen::indexer {

/// The body of `worker_command`. It serves every step of the list, and the tasks that are no steps:
/// reading a book's headers, and making the pages of a candidate version.
void run_worker_process();

}  // namespace platen::indexer
