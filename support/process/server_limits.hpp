#pragma once

#include "support/settings/settings.hpp"

namespace platen {

/// `work.memory_mb`, or what its default stands for on this machine.
std::int64_t work_memory_mb(const Settings::Work& work);

/// Lowers the settings that a server could not honour within its limits on memory and descriptors,
/// logs each, and enforces memory claims from then on. Call it once, before there are threads.
void fit_server_to_limits(Settings& settings);

}  // namespace platen
