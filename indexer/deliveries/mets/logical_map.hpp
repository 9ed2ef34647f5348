#pragma once

#include "indexer/deliveries/mets/mets_index.hpp"

namespace platen::indexer {

/// Fills in the description, the work and the entries from the top division of the logical map. The
/// pages must have been read. `has_pages_inside` is true if that map is also the one that has them.
void read_logical_map(const XmlElement& top, const MetsIndex& index, bool has_pages_inside,
                      Mets& mets);

}  // namespace platen::indexer
