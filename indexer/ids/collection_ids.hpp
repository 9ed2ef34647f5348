#pragma once

#include <map>
#include <string>
#include <vector>

#include "indexer/deliveries/files/delivered_book.hpp"
#include "store/database/snapshot.hpp"
#include "store/shelving/changes.hpp"

namespace platen::indexer {

/// The collections that a scan has seen, by their paths.
using DescribedCollections = std::map<std::string, DeliveredCollection>;

/// For each book that has become several: the paths of the collections that all those are in.
using Divisions = std::map<std::string, std::vector<std::string>>;

/// Adds to a change the collections of its books that are new or have changed. A collection that
/// all its books leave for one other keeps its id under the new path, or else leads there. Each
/// divided book gets the id of its innermost collection.
void add_collections(const store::Snapshot& catalogue, const DescribedCollections& described,
                     const Divisions& divisions, store::ShelveBooks& change);

/// The stored collections whose descriptions have changed, as they are to be.
std::vector<store::Collection> redescribed_collections(const store::Snapshot& catalogue,
                                                       const DescribedCollections& described);

}  // namespace platen::indexer
