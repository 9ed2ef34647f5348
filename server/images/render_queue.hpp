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

/// Gets the encoded image for a plan of the Image API: from the cache of replies, from the same
/// work under way, or by rendering them in the lane that suits their size. Thread-safe, and never
/// waits.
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
  struct Job;
  using JobPointer = std::shared_ptr<Job>;

  void run(const JobPointer& job);
  Body render_now(Job& job);
  void finish(Job& job, const Body& body, const std::exception_ptr& failure);
  void release_followers(const Job& leader, const std::exception_ptr& failure);
  void end_if_abandoned(Job& job);
  // These two need the mutex held.
  void start(const JobPointer& job);
  std::vector<Waiter> end(Job& job);

  const int quality_;
  const Pixels largest_tile_area_;
  const std::filesystem::path scratch_folder_;
  LruCache<const Reply> replies_;
  std::mutex mutex_;
  std::unordered_map<std::string, JobPointer> jobs_;
  /// Jobs that need a level which another job is unpacking, by that level. Here they hold no
  /// thread.
  std::unordered_map<std::string, std::vector<JobPointer>> followers_;
  Lane tiles_;
  Lane downloads_;
};

}  // namespace platen::server
