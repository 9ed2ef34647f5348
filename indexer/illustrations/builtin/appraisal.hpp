#pragma once

#include "indexer/illustrations/builtin/regions.hpp"
#include "store/illustrations/records.hpp"

namespace platen::indexer {

/// Says whether the region is a picture or an ornament, and how much it is worth showing.
store::Finding appraise(const Region& region, const imaging::GreyImage& page);

}  // namespace platen::indexer
