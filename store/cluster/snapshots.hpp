#pragma once

#include <vector>

#include "store/catalogue/catalogue.hpp"
#include "store/cluster/link.hpp"
#include "store/search/search_index.hpp"
#include "store/state_folder.hpp"

// Copies of a node's catalogue and search index in the bucket, from which other nodes start.
namespace platen::store::cluster {

/// The stream positions at which complete snapshots were taken, in ascending order.
std::vector<std::uint64_t> snapshots_of(const ClusterIdentity& identity);

/// Stores a snapshot in the bucket, and returns its position in the stream. A catalogue that does
/// not belong to this cluster yet is stored as the cluster's beginning.
std::uint64_t store_snapshot(const Catalogue& catalogue, SearchIndex& search,
                             const StateFolder& state, const ClusterIdentity& identity);

/// Replaces the state's catalogue and search index, which nobody may have open. Throws
/// Fault::damaged_file, and replaces nothing, if the snapshot is damaged.
void load_snapshot(const StateFolder& state, const ClusterIdentity& identity,
                   std::uint64_t position);

/// Keeps the last two snapshots, and the changes that follow the earlier one. If the stream is
/// still nearly full, it keeps only the changes that follow the later one.
void trim_history(Link& link, const ClusterIdentity& identity);

/// The share of its size limit from which the stream of changes counts as nearly full.
constexpr double nearly_full = 0.75;

}  // namespace platen::store::cluster
