#include "indexer/tiles/step.hpp"

#include "indexer/step/pack_folder.hpp"
#include "indexer/tiles/disk_cap.hpp"
#include "indexer/tiles/tiles_task.hpp"
#include "store/encoding/packing.hpp"
#include "store/pages/fields.hpp"
#include "store/published/page_finder.hpp"

namespace platen::indexer {

// NOLINTNEXTLINE(misc-use-anonymous-namespace): it is found through the namespace of its record.
static void each_field(Is<TilesOptions> auto& record, const auto& visit) {
  visit("recipe", record.recipe);
  visit("makes_tiles", record.makes_tiles);
  visit("most_tile_bytes", record.most_tile_bytes);
}

namespace {

std::string key_of(const store::TileRecipe& recipe) {
  return fmt::format("{} {}", recipe.tile_size, recipe.jpeg_quality);
}

bool has_room(const Context& context) {
  return context.catalogue->read(
      [&](const store::Snapshot& now) { return has_room_for_tiles(context.settings, now); });
}

/// It is on even if no tiles are stored, since the masters still have to be hashed.
class TilesStep final : public Step {
 public:
  TilesStep() : Step({.id = store::tiles_step, .name = "tiles", .delays_sealing = true}) {}

  [[nodiscard]] std::string recipe(const Settings& settings) const override {
    return key_of(store::recipe_of(settings));
  }

  void prepare(const Context& context, const store::Job* /*job*/,
               Assignment& assignment) const override {
    const Settings& settings = context.settings;
    const bool replaces_tiles = settings.packs.tiles && !assignment.page.tiles.path.empty();
    assignment.extra =
        store::encode(TilesOptions{store::recipe_of(settings), replaces_tiles || has_room(context),
                                   most_tile_bytes(settings)});
  }

  [[nodiscard]] StepOutcome run(const Assignment& assignment, WorkerTools& tools) const override {
    const auto options = store::decode<TilesOptions>(assignment.extra);
    const TilesResult result = store_tiles(assignment.page, options, tools);
    return {{store::FinishTiles{assignment.task.key, result.sha256, result.tiles,
                                options.most_tile_bytes}}};
  }

  [[nodiscard]] std::string hash_of_result(const store::Snapshot& /*now*/,
                                           const std::string& /*book_id*/,
                                           const store::Page* page) const override {
    return page->sha256 + page->tiles.sha256;
  }

  [[nodiscard]] std::vector<std::string> stale_subjects(const Context& context,
                                                        const StaleSearch& search) const override {
    const bool may_add_tiles = has_room(context);
    const PackFolder folder(context.state.pack(search.book_id), "tiles");
    const auto is_stale = [&](const store::StoredTiles& tiles) {
      if (tiles.path.empty()) return may_add_tiles;
      const FileStamp file = folder.stamp_of(tiles.path);
      return file.size != tiles.bytes || file.changed_ns != tiles.changed_ns ||
             (context.settings.packs.tiles && key_of(tiles.recipe) != search.recipe);
    };
    std::vector<std::string> stale;
    for (const store::Page& page : search.pages) {
      if (page.work(id).progress == store::Progress::done && is_stale(page.tiles))
        stale.push_back(page.id);
    }
    return stale;
  }

  void clean_up(const Context& context, std::span<const std::string> book_ids) const override {
    drop_tiles(context, book_ids);
  }

  [[nodiscard]] std::optional<std::int64_t> found_in(const store::Tally& tally) const override {
    return tally.tiled;
  }
};

}  // namespace

const Step* tiles_step() {
  static const TilesStep step;
  return &step;
}

}  // namespace platen::indexer
