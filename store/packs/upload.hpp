#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "store/state_folder.hpp"

namespace platen::store {

/// Copies the state folder's packs to `bucket`, and notes that the bucket is to be used from then
/// on. The local packs stay. After an interruption it sends only what is left. Returns the number
/// of files.
std::int64_t upload_packs(const StateFolder& state, const std::string& bucket,
                          const std::function<void(std::int64_t done, std::int64_t total)>& show);

}  // namespace platen::store
