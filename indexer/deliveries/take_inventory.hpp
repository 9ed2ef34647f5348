#pragma once

#include "indexer/deliveries/files/inventory.hpp"
#include "indexer/worker/worker_tools.hpp"

namespace platen::indexer {

/// Announces each source before it reads it. Throws Fault::changed if a file that gives a book's
/// structure is not as the task says.
Inventory run_task(const InventoryTask& task, WorkerTools& tools);

/// The layout of a book without pages that only carries the problems of one file.
constexpr std::string_view problem_layout = "file with problems";

}  // namespace platen::indexer
