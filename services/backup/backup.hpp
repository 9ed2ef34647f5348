#pragma once

#include <filesystem>

#include "indexer/rebuild/rebuild.hpp"
#include "services/context.hpp"
#include "store/recovery/backup.hpp"

// Copying a state folder, and making one again. The last two take the settings in place of a
// context, since there is no catalogue to open yet.
namespace platen::services {

/// Copies all that cannot be made again into a new or empty folder. A server may be running.
store::BackupTotals back_up(const Context& context, const Principal& principal,
                            const std::filesystem::path& folder);

/// Makes the state folder that the settings name from a backup.
store::BackupTotals restore(const Settings& settings, const Principal& principal,
                            const std::filesystem::path& folder);

/// Makes a lost or damaged catalogue again. `library` is empty for the one that was last used.
indexer::RebuildReport rebuild_catalogue(const Settings& settings, const Principal& principal,
                                         const std::string& library);

}  // namespace platen::services
