#pragma once

#include <string>

#include "indexer/worker/worker_tools.hpp"
#include "store/pages/records.hpp"
#include "store/pages/stored_files.hpp"

namespace platen::indexer {

struct TilesOptions {
  store::TileRecipe recipe;
  bool makes_tiles = true;  ///< If not, the page keeps its tiles as long as they are sound.
  std::int64_t most_tile_bytes = 0;
};

struct TilesResult {
  std::string sha256;        ///< Of the page's master.
  store::StoredTiles tiles;  ///< Durable in the pack.
};

/// Hashes a page's master, checks the tiles that it has, and makes them if they are not right.
/// Throws Fault::changed if the file is away, or is not as the catalogue has it.
TilesResult store_tiles(const store::Page& page, const TilesOptions& options, WorkerTools& tools);

}  // namespace platen::indexer
