#pragma once

#include <vector>

#include "indexer/illustrations/builtin/network.hpp"

namespace platen::indexer {

/// The size at which the network sees a page.
Size working_size(Size page);

/// A picture or an ornament.
struct Region {
  Rect box;           ///< In the pixels of the page as it was given.
  double presence;    ///< How sure it is that there is either, from 0 to 1.
  double as_picture;  ///< The logit that it is a picture.
};

/// The regions that the network finds, from the top down. `page` must have its `working_size`.
std::vector<Region> regions_in(const Network& network, const imaging::GreyImage& page);

}  // namespace platen::indexer
