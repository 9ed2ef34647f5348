#pragma once

#include <string>
#include <unordered_map>

#include "store/database/snapshot.hpp"

namespace platen::store {

TableList delivery_tables();

/// What RecordDeliveries has noted: the digests, by the folders' paths.
std::unordered_map<std::string, std::string> delivery_digests(const Snapshot& now);

}  // namespace platen::store
