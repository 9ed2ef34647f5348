#pragma once

#include <span>
#include <string>

#include "indexer/context.hpp"

// Keeping the stored tiles within packs.max_tiles_mb.
namespace platen::indexer {

/// 0 if there is no cap.
inline std::int64_t most_tile_bytes(const Settings& settings) {
  return settings.packs.max_tiles_mb << 20;
}

/// False if tiles are turned off, or have reached their cap.
bool has_room_for_tiles(const Settings& settings, const store::Snapshot& now);

/// Drops the tiles of pages that were withdrawn long ago. While the cap is exceeded it drops more:
/// first those of withdrawn pages, then from the last of these books backwards.
void drop_tiles(const Context& context, std::span<const std::string> book_ids);

}  // namespace platen::indexer
