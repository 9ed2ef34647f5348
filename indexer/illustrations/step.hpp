#pragma once

#include "indexer/step/step.hpp"

namespace platen::indexer {

/// The step that finds the pictures on each page with the built-in detector.
const Step* illustrations_step();

}  // namespace platen::indexer
