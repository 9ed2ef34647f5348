#pragma once

#include "indexer/step/step.hpp"

namespace platen::indexer {

/// A step on books that sorts the known words of all their pages. It fails if there are none.
const Step* vocabulary_step();

}  // namespace platen::indexer
