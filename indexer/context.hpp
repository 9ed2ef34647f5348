#pragma once

#include <algorithm>
#include <vector>

#include "store/catalogue/catalogue.hpp"
#include "store/library/library.hpp"
#include "store/search/search_index.hpp"
#include "store/state_folder.hpp"
#include "support/concurrency/lane.hpp"
#include "support/settings/settings.hpp"

namespace platen::store::cluster {
class Replica;
}

namespace platen::indexer {

inline std::size_t workers_for(const Settings& settings) {
  return settings.index.workers > 0 ? settings.index.workers : available_cores();
}

/// Of s3.cache_mb, a quarter is for the worker processes together, and the rest for the main one.
inline std::int64_t cache_bytes_of_workers(const Settings& settings) {
  return (settings.s3.cache_mb << 20) / 4;
}

/// What every part of the indexer works on.
struct Context {
  Settings settings;
  const store::Library* library;  ///< Null for commands that only use the state folder.
  store::Catalogue* catalogue;
  store::SearchIndex* search;
  store::StateFolder state;
  store::cluster::Replica* replica = nullptr;  ///< Null on a single machine.
  std::vector<store::JobType> steps{store::usual_steps.begin(), store::usual_steps.end()};
  bool segments = true;  ///< Whether this process does the `articles` step.
  /// Whether a pack that lacks only people's edits waits for more of them before it is sealed.
  bool gathers_edits = true;

  /// Whether new pages are queued for one of the usual steps.
  [[nodiscard]] bool is_on(store::JobType step) const {
    if (step == store::JobType::illustrations) return settings.illustrations.detect;
    return step != store::JobType::text || !settings.text.sources.empty();
  }

  /// Whether this process does such jobs. The operator may ask for detection even if it is off.
  [[nodiscard]] bool runs(store::JobType step) const {
    if (step == store::JobType::vision) step = store::JobType::illustrations;
    return std::ranges::count(steps, step) > 0 &&
           (step == store::JobType::illustrations || is_on(step));
  }

  [[nodiscard]] std::size_t workers() const { return workers_for(settings); }
  [[nodiscard]] Moment timeout_for(const store::Page& page) const {
    const Pixels megapixels = page.leaf.scan.size.area() / 1'000'000;
    return (settings.index.task_timeout_seconds + megapixels) * one_second;
  }

  [[nodiscard]] std::int64_t most_tile_bytes() const { return settings.packs.max_tiles_mb << 20; }

  /// False if tiles are turned off, or have reached their cap.
  [[nodiscard]] bool has_room_for_tiles(const store::CatalogueState& catalogue_state) const {
    return settings.packs.tiles &&
           (most_tile_bytes() == 0 || most_tile_bytes() > catalogue_state.full_at_bytes);
  }
};

}  // namespace platen::indexer
