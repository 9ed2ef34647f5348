#pragma once

#include <functional>
#include <vector>

#include "imaging/render.hpp"
#include "indexer/worker/worker_tools.hpp"
#include "store/illustrations/records.hpp"

namespace platen::indexer {

/// Finds the pictures on a page's image, by whichever model.
using Detect = std::function<std::vector<store::Finding>(const imaging::Master& image,
                                                         const imaging::RenderOptions& options)>;

/// Opens the page's master for `detect`, and gives each finding the descriptor by which similar
/// pictures are found. Throws Fault::changed if the file is away, or not as the catalogue has it.
std::vector<store::Finding> findings_on(const store::Page& page, WorkerTools& tools,
                                        const Detect& detect);

}  // namespace platen::indexer
