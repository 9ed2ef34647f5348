#pragma once

#include "indexer/deliveries/files/delivery_context.hpp"

namespace platen::indexer {

/// Looks at the images and PDFs around a METS book that the METS does not list. A full set of
/// copies becomes forms of its pages. An image among its masters becomes a last page, and a
/// problem. The others stay free.
void take_unlisted_images(DeliveryContext& context, const Findings& found, const TreeFile& mets,
                          DeliveredBook& book);

}  // namespace platen::indexer
