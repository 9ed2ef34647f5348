#pragma once

#include "indexer/deliveries/files/delivery_context.hpp"
#include "indexer/deliveries/mets/mets.hpp"

// A volume of a larger work has a METS of its own, and the work has one without pages: its anchor.
namespace platen::indexer {

/// Follows the METS to its anchor, or finds the anchor that points to it, and gives the book its
/// series and its number in it. The book must have its path.
void find_series(DeliveryContext& context, const TreeFile& file, const Mets& mets,
                 DeliveredBook& book);

/// The volumes that an anchor names as files which are not there.
std::vector<store::Problem> missing_volumes(DeliveryContext& context, const TreeFile& file,
                                            const Mets& anchor);

}  // namespace platen::indexer
