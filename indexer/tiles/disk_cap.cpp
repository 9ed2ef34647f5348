#include "indexer/tiles/disk_cap.hpp"

#include <ranges>

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/pages/tables.hpp"
#include "support/concurrency/lane.hpp"

namespace platen::indexer {

bool has_room_for_tiles(const Settings& settings, const store::Snapshot& now) {
  const std::int64_t cap = most_tile_bytes(settings);
  return settings.packs.tiles && (cap == 0 || cap > store::catalogue_state_of(now).full_at_bytes);
}

void drop_tiles(const Context& context, std::span<const std::string> book_ids) {
  using store::Snapshot;
  const std::int64_t cap = most_tile_bytes(context.settings);
  const auto excess = [&] {
    const auto total = context.catalogue->read([](const Snapshot& snapshot) {
      return store::tally_of(snapshot, store::library_tally).tile_bytes;
    });
    return cap == 0 ? 0 : total - cap;
  };
  const Moment expiry = now() - (context.settings.packs.keep_withdrawn_days * one_day);
  for (const bool of_withdrawn : {true, false}) {
    for (const std::string& id : book_ids | std::views::reverse) {
      Lane::checkpoint();
      std::int64_t over = excess();
      if (!of_withdrawn && over <= 0) return;
      const auto pages = context.catalogue->read([&](const Snapshot& snapshot) {
        return of_withdrawn ? store::withdrawn_pages_of(snapshot, id)
                            : store::pages_of(snapshot, id);
      });
      store::DropTiles change{.full_at_bytes = of_withdrawn ? 0 : cap};
      for (const store::Page& page : pages | std::views::reverse) {
        const bool has_expired = page.is_withdrawn() && page.withdrawn_at <= expiry;
        if (page.tiles.path.empty() || (over <= 0 && !has_expired)) continue;
        over -= static_cast<std::int64_t>(page.tiles.bytes);
        change.page_ids.push_back(page.id);
      }
      if (!change.page_ids.empty()) context.catalogue->apply({change});
    }
  }
}

}  // namespace platen::indexer
