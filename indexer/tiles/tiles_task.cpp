#include "indexer/tiles/tiles_task.hpp"

#include "imaging/tiles/make_tiles.hpp"
#include "store/packs/files.hpp"
#include "store/packs/verify.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"

namespace platen::indexer {

TilesResult TileMaker::run(const TilesTask& task) {
  const store::Scan& scan = task.page.leaf.scan;
  TilesResult result;
  sources_->use(scan.source, scan.stamp,
                [&](const store::LocatedPage& place) { result = run_on(task, place); });
  return result;
}

TilesResult TileMaker::run_on(const TilesTask& task, const store::LocatedPage& place) {
  const store::Page& page = task.page;
  const auto bytes = opener_->bytes_of(place);
  TilesResult result{page.sha256.empty() ? sources_->hash_of(place, *bytes) : page.sha256};

  const store::StoredTiles& before = page.tiles;
  const std::filesystem::path pack = state_.pack(page.book_id);
  const bool can_stay = before.source_sha256 == result.sha256 &&
                        before.source_number == place.source.number &&
                        (before.recipe == task.recipe || !task.makes_tiles);
  if (can_stay && store::fault_of(pack / before.path, before.sha256).empty()) {
    result.tiles = before;
  } else if (task.makes_tiles) {
    result.tiles = make(task, opener_->open(place, bytes));
    result.tiles.source_sha256 = result.sha256;
  } else {
    return result;
  }
  result.tiles.changed_ns =
      store::files::stamp_of(pack / result.tiles.path).value_or(FileStamp{}).changed_ns;
  return result;
}

store::StoredTiles TileMaker::make(const TilesTask& task, store::PageOpener::Opened opened) const {
  state_.require_room();
  const auto [tile_size, quality] = task.recipe;
  imaging::PixelCaches caches(state_.scratch(),
                              imaging::block_cache_for_tiles(opened.image, tile_size), SIZE_MAX);
  const imaging::Master master(std::move(opened.bytes), std::move(opened.image), "", caches);

  store::files::Writer file(state_.pack(task.page.book_id) / "tiles", state_.scratch());
  Sha256 hash;
  imaging::make_tiles(master, tile_size, {quality, imaging::Blocks::share, state_.scratch()},
                      [&](std::string_view bytes) {
                        hash.add(bytes);
                        file.append(bytes);
                      });
  const std::string sha256 = hash.hex();
  const std::string name = fmt::format("page_{:04}.{}.zip", task.page.index, sha256.substr(0, 16));
  file.publish(name);
  return {.path = "tiles/" + name,
          .sha256 = sha256,
          .bytes = file.size(),
          .source_number = task.page.leaf.scan.source.number,
          .recipe = task.recipe};
}

}  // namespace platen::indexer
