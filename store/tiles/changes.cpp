#include "store/tiles/changes.hpp"

#include <utility>

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"

namespace platen::store {

void carry_out(Editor& editor, const FinishTiles& change) {
  auto page = page_of_task(editor, change.task);
  if (!page) return;
  const std::int64_t others =
      tally_of(editor, library_tally).tile_bytes - static_cast<std::int64_t>(page->tiles.bytes);
  page->sha256 = change.sha256;
  page->tiles = change.tiles;
  if (change.most_tile_bytes > 0 && change.tiles.bytes > 0 &&
      std::cmp_greater(others + change.tiles.bytes, change.most_tile_bytes)) {
    page->tiles = {};
    CatalogueState catalogue_state = catalogue_state_of(editor);
    catalogue_state.full_at_bytes = change.most_tile_bytes;
    put(editor, catalogue_state);
  }
  page->work(tiles_step) = {Progress::done};
  put(editor, *page);
  remove_task(editor, change.task, true);
}

void carry_out(Editor& editor, const DropTiles& change) {
  for (const std::string& id : change.page_ids) {
    auto page = find_page(editor, id);
    if (!page) continue;
    page->tiles = {};
    put(editor, *page);
  }
  CatalogueState catalogue_state = catalogue_state_of(editor);
  catalogue_state.full_at_bytes = change.full_at_bytes;
  put(editor, catalogue_state);
}

}  // namespace platen::store
