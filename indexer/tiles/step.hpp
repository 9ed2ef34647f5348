#pragma once

#include "indexer/step/step.hpp"

namespace platen::indexer {

/// The step that hashes the master of each page, and stores its tiles in the pack.
const Step* tiles_step();

}  // namespace platen::indexer
