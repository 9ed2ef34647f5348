#include "indexer/tiles/tiles_task.hpp"

#include "imaging/tiles/make_tiles.hpp"
#include "store/packs/files.hpp"
#include "store/packs/verify.hpp"
#include "support/hash.hpp"

namespace platen::indexer {
namespace {

store::StoredTiles write_tiles(const store::Page& page, store::TileRecipe recipe,
                               store::PageOpener::Opened opened, const store::StateFolder& state) {
  state.require_room();
  const auto [tile_size, quality] = recipe;
  imaging::PixelCaches caches(state.scratch(),
                              imaging::block_cache_for_tiles(opened.image, tile_size), SIZE_MAX);
  const imaging::Master master(std::move(opened.bytes), std::move(opened.image), "", caches);

  store::files::Writer file(state.pack(page.book_id) / "tiles", state.scratch());
  Sha256 hash;
  imaging::make_tiles(master, tile_size, {quality, imaging::Blocks::share, state.scratch()},
                      [&](std::string_view bytes) {
                        hash.add(bytes);
                        file.append(bytes);
                      });
  const std::string sha256 = hash.hex();
  const std::string name = fmt::format("page_{:04}.{}.zip", page.index, sha256.substr(0, 16));
  file.publish(name);
  return {.path = "tiles/" + name,
          .sha256 = sha256,
          .bytes = file.size(),
          .source_number = page.leaf.scan.source.number,
          .recipe = recipe};
}

}  // namespace

TilesResult store_tiles(const store::Page& page, const TilesOptions& options, WorkerTools& tools) {
  const store::Scan& scan = page.leaf.scan;
  const store::StoredTiles& before = page.tiles;
  const std::filesystem::path pack = tools.state().pack(page.book_id);
  TilesResult result;
  tools.sources().use(scan.source, scan.stamp, [&](const store::LocatedPage& place) {
    const auto bytes = tools.opener().bytes_of(place);
    result.sha256 = page.sha256.empty() ? tools.sources().hash_of(place, *bytes) : page.sha256;
    const bool can_stay = before.source_sha256 == result.sha256 &&
                          before.source_number == place.source.number &&
                          (before.recipe == options.recipe || !options.makes_tiles);
    if (can_stay && store::fault_of(pack / before.path, before.sha256).empty()) {
      result.tiles = before;
    } else if (options.makes_tiles) {
      result.tiles =
          write_tiles(page, options.recipe, tools.opener().open(place, bytes), tools.state());
      result.tiles.source_sha256 = result.sha256;
    } else {
      return;
    }
    result.tiles.changed_ns =
        store::files::stamp_of(pack / result.tiles.path).value_or(FileStamp{}).changed_ns;
  });
  return result;
}

}  // namespace platen::indexer
