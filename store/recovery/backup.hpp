#pragma once

#include <filesystem>

#include "store/catalogue/catalogue.hpp"
#include "store/state_folder.hpp"

namespace platen::store {

struct BackupTotals {
  std::int64_t files = 0;
  std::uint64_t bytes = 0;
};

/// Copies the catalogue at one moment, and every file of the packs but the tiles. Throws
/// Fault::conflict if `folder` is not empty or lies in the library, and Fault::damaged_file if the
/// catalogue is damaged.
BackupTotals back_up(const Catalogue& catalogue, const StateFolder& state,
                     const std::filesystem::path& folder);

/// Makes a state folder from the backup in `folder`, builds the search index, and queues the tiles.
/// Throws Fault::conflict if there is a catalogue already, and Fault::damaged_file naming a damaged
/// file.
BackupTotals restore(const std::filesystem::path& folder, const StateFolder& state,
                     TileRecipe recipe);

}  // namespace platen::store
