#pragma once

#include <filesystem>

#include "store/state_folder.hpp"

namespace platen::store {

/// Upgrades a state folder's catalogue to this release's format, if it has an older one, and keeps
/// the old file. A kill at any moment leaves either the old catalogue or the new one, whole. Call
/// it before this process opens the catalogue. Throws Fault::conflict if another process has the
/// catalogue open, Fault::damaged_file if it is damaged, and Fault::disk_full.
void migrate_state(const StateFolder& state);

/// Upgrades a working copy where it lies, such as one made from a backup or a snapshot. After a
/// failure the copy is of no use. Throws Fault::damaged_file if it is damaged.
void migrate_copy(const std::filesystem::path& catalogue_folder);

}  // namespace platen::store
