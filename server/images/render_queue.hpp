#pragma once

#include <exception>
#include <filesystem>
#include <mutex>
#include <unordered_map>

#include "iiif/image/plan.hpp"
#include "server/http/message.hpp"
#include "store/library/open_masters.hpp"
#include "store/published/page_finder.hpp"
#include "support/concurrency/lane.hpp"
#include "support/concurrency/lru_cache.hpp"
#include "support/io/spool.hpp"
#include "support/settings/settings.hpp"

namespace platen::server {

/// Gets the bytes for a plan: from the cache of replies, from the same work under way, or by
/// rendering them in the lane that suits their size. Thread-safe, and never waits.
class RenderQueue {
 public:
  using Body = std::shared_ptr<const Spool>;

  struct Waiter {
    ExchangePointer exchange;
    /// Called with a body or a failure, unless the client leaves. Must not throw.
    std::function<void(const Body&, const std::exception_ptr&)> deliver;
  };

  RenderQueue(const Settings& settings, std::filesystem::path scratch_folder);

  /// Names the bytes that a plan gives for this version of a master; it is their ETag.
  [[nodiscard]] std::string tag_of(std::string_view version, const iiif::Plan& plan) const;

  Body find(std::string_view tag);
  /// Drops the cached replies of these masters, and returns their number.
  std::size_t forget(const store::PageFinder::Versions& versions);
  CacheUse cache_use() { return replies_.use(); }
  std::vector<Lane*> lanes() { return {&tiles_, &downloads_}; }

  /// Throws Fault::busy if the lane's queue is full.
  void render(const store::OpenMasters::Pointer& image, const iiif::Plan& plan,
              const std::string& tag, Waiter waiter);

  void stop();

 private:
  struct Reply {
    Body body;
    std::string version;
  };
  struct Flight;
  using FlightPointer = std::shared_ptr<Flight>;

  void run(const FlightPointer& flight);
  Body render_now(Flight& flight);
  void finish(Flight& flight, const Body& body, const std::exception_ptr& failure);
  void release_followers(const Flight& leader, const std::exception_ptr& failure);
  void end_if_deserted(Flight& flight);
  // These two need the mutex held.
  void start(const FlightPointer& flight);
  std::vector<Waiter> end(Flight& flight);

  const int quality_;
  const Pixels largest_tile_area_;
  const std::filesystem::path scratch_folder_;
  LruCache<const Reply> replies_;
  std::mutex mutex_;
  std::unordered_map<std::string, FlightPointer> flights_;
  /// By the level that another flight is unpacking. They wait here, where they hold no thread.
  std::unordered_map<std::string, std::vector<FlightPointer>> followers_;
  Lane tiles_;
  Lane downloads_;
};

}  // namespace platen::server
