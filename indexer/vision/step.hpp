#pragma once

#include "indexer/step/step.hpp"

namespace platen::indexer {

/// The step that asks a vision model over HTTP for the pictures on a page.
const Step* vision_step();

}  // namespace platen::indexer
