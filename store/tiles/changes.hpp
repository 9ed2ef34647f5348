#pragma once

#include <string>
#include <vector>

#include "store/database/editor.hpp"
#include "store/pages/records.hpp"

namespace platen::store {

/// Ends a task of the step for tiles. Ignored if the page has been given another task meanwhile.
struct FinishTiles {
  TaskKey task;
  std::string sha256;
  StoredTiles tiles;
  std::int64_t most_tile_bytes = 0;  ///< 0 for no cap.
};

struct DropTiles {
  std::vector<std::string> page_ids;
  std::int64_t full_at_bytes = 0;  ///< The cap that they make way for; 0 if they leave room.
};

void carry_out(Editor& editor, const FinishTiles& change);
void carry_out(Editor& editor, const DropTiles& change);

}  // namespace platen::store
