#pragma once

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

/// How many worker processes run tasks at once.
inline std::size_t workers_for(const Settings& settings) {
  return settings.index.workers > 0 ? settings.index.workers : available_cores();
}

/// Of s3.cache_mb, a quarter is for the worker processes together, and the rest for the main one.
inline std::int64_t cache_bytes_of_workers(const Settings& settings) {
  return (settings.s3.cache_mb << 20) / 4;
}

/// The settings, the library and the state that a command has opened. It owns none of the things
/// that it points to, so it is cheap to copy and must not outlive them.
struct Context {
  Settings settings;
  const store::Library* library;  ///< Null for commands that only use the state folder.
  store::Catalogue* catalogue;
  store::SearchIndex* search;
  store::StateFolder state;
  store::cluster::Replica* replica = nullptr;  ///< Null on a single machine.
  /// Whether a pack that lacks only people's edits waits for more of them before it is sealed.
  bool gathers_edits = true;

  [[nodiscard]] std::size_t workers() const { return workers_for(settings); }
  /// How long a worker may stay silent over a task. A page gets a second more for each megapixel.
  [[nodiscard]] Moment task_timeout(Size page = {}) const {
    return (settings.index.task_timeout_seconds + (page.area() / 1'000'000)) * one_second;
  }
};

}  // namespace platen::indexer
