#pragma once

#include "store/catalogue/catalogue.hpp"
#include "store/cluster/link.hpp"
#include "store/state_folder.hpp"

namespace platen::store::cluster {

/// Readies a state folder to be a node's, before its catalogue is opened. An empty one, or one that
/// the stream has left behind, gets the latest snapshot. The first node founds the cluster. A
/// member needs neither NATS nor the bucket to be up.
void join(const Link& link, const StateFolder& state);

/// Throws Fault::conflict if the cluster exists.
void require_unfounded(const Link& link);

/// Founds a cluster that begins with all that the state holds, and makes that a node's. Its packs
/// must be in the bucket, and nobody else may be using it.
void found_with(const Link& link, const StateFolder& state, Catalogue& catalogue);

}  // namespace platen::store::cluster
