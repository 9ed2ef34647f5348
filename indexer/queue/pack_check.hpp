#pragma once

#include "indexer/queue/stale_results.hpp"

namespace platen::indexer {

/// Compares every pack with the catalogue and the recipes, and queues what is lacking. It reads the
/// manifests, and only the stamps of most other files. It waits for any scan of the library first.
void check_packs(const Context& context, const ActiveSteps& steps, Retries retries);

}  // namespace platen::indexer
