#pragma once

#include <vector>

#include "store/catalogue/catalogue.hpp"
#include "store/cluster/link.hpp"
#include "store/search/search_index.hpp"
#include "store/state_folder.hpp"

// Copies of a node's catalogue and search index in the bucket, from which other nodes start.
namespace platen::store::cluster {

/// The positions in the stream of those that are whole, in order.
std::vector<std::uint64_t> snapshots_of(const Charter& charter);

/// A catalogue that is not of this cluster is stored as its beginning. Returns the position.
std::uint64_t store_snapshot(const Catalogue& catalogue, SearchIndex& search,
                             const StateFolder& state, const Charter& charter);

/// Replaces the state's catalogue and search index, which nobody may have open. Throws
/// Fault::bad_master, and replaces nothing, if the snapshot is damaged.
void load_snapshot(const StateFolder& state, const Charter& charter, std::uint64_t position);

/// Keeps the last two, and of the stream what follows the earlier of them. A stream that is
/// still nearly full then keeps only what follows the later.
void trim_history(Link& link, const Charter& charter);

/// The share of its size limit from which the stream of changes counts as nearly full.
constexpr double nearly_full = 0.75;

}  // namespace platen::store::cluster
