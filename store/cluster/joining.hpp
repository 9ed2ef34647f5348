#pragma once

#include "store/catalogue/catalogue.hpp"
#include "store/cluster/link.hpp"
#include "store/state_folder.hpp"

namespace platen::store::cluster {

/// Prepares a state folder for a cluster's node. Call it before the catalogue is opened. A folder
/// that is empty, or further behind than the stream reaches, gets the latest snapshot. The first
/// node founds the cluster. A node that has joined before needs neither NATS nor the bucket to be
/// up.
void join(const Link& link, const StateFolder& state);

/// Throws Fault::conflict if the cluster exists.
void require_unfounded(const Link& link);

/// Founds a cluster that begins with all that the state folder holds, and makes that folder its
/// first node. The packs must be in the bucket, and nobody else may be using the folder.
void create_cluster_from(const Link& link, const StateFolder& state, Catalogue& catalogue);

}  // namespace platen::store::cluster
