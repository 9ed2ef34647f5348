#pragma once

#include <cstdint>
#include <functional>

namespace platen::services {

/// A service that takes long calls this now and then, with the pages or files that it has done.
using ShowProgress = std::function<void(std::int64_t done, std::int64_t total)>;

}  // namespace platen::services
