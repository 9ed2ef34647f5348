#pragma once

#include "store/catalogue/catalogue.hpp"
#include "store/library/library_folder.hpp"
#include "store/state_folder.hpp"
#include "support/settings/settings.hpp"

namespace platen::indexer {

/// What every part of the indexer works on.
struct Context {
  Settings settings;
  const store::LibraryFolder* library;
  store::Catalogue* catalogue;
  store::StateFolder state;

  [[nodiscard]] std::int64_t most_tile_bytes() const { return settings.packs.max_tiles_mb << 20; }

  /// False if tiles are turned off, or have reached their cap.
  [[nodiscard]] bool has_room_for_tiles(const store::Ledger& ledger) const {
    return settings.packs.tiles &&
           (most_tile_bytes() == 0 || most_tile_bytes() > ledger.full_at_bytes);
  }
};

}  // namespace platen::indexer
