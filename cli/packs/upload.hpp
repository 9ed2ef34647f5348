#pragma once

#include "cli/startup.hpp"

namespace platen::cli {

/// Uploads the packs unless they are there, and says so. Returns the state as it is afterwards.
store::StateFolder with_packs_in_bucket(const Settings& settings, const store::StateFolder& state);

/// `platen pack upload`.
void upload_packs(const CommonOptions& options);

}  // namespace platen::cli
