#pragma once

#include <string>

#include "indexer/worker/source_reader.hpp"
#include "store/library/page_opener.hpp"
#include "store/pages/records.hpp"
#include "store/pages/stored_files.hpp"
#include "store/state_folder.hpp"

namespace platen::indexer {

/// Hashes a page's source, checks the tiles that it has, and makes them if they are not right.
struct TilesTask {
  store::Page page;
  store::TileRecipe recipe;
  bool makes_tiles = true;
};

struct TilesResult {
  std::string sha256;
  store::StoredTiles tiles;  ///< Durable in the pack.
};

class TileMaker {
 public:
  TileMaker(SourceReader& sources, store::PageOpener& opener, store::StateFolder state)
      : sources_(&sources), opener_(&opener), state_(std::move(state)) {}

  /// Throws Fault::changed if the file is away, or is not as the catalogue has it.
  TilesResult run(const TilesTask& task);

 private:
  TilesResult run_on(const TilesTask& task, const store::LocatedPage& place);
  [[nodiscard]] store::StoredTiles make(const TilesTask& task,
                                        store::PageOpener::Opened opened) const;

  SourceReader* sources_;
  store::PageOpener* opener_;
  store::StateFolder state_;
};

}  // namespace platen::indexer
