#pragma once

#include "cli/workspace.hpp"
#include "support/io/named_lock.hpp"

namespace platen::cli {

/// Throws Fault::conflict if a server or a command is using it.
NamedLock have_alone(const store::StateFolder& state);

/// Uploads them unless they are there. Returns the state as it is afterwards.
store::StateFolder with_packs_in_bucket(const Settings& settings, const store::StateFolder& state);

/// `platen pack upload`.
void upload_packs(const CommonOptions& options);

}  // namespace platen::cli
