#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "store/state_folder.hpp"

namespace platen::store {

/// Copies the packs in the state folder to `bucket`, from where they are used from then on. The
/// local ones stay. After an interruption it sends only what is left. Returns the number of files.
std::int64_t upload_packs(const StateFolder& state, const std::string& bucket,
                          const std::function<void(std::int64_t done, std::int64_t total)>& show);

}  // namespace platen::store
