#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>

#include "indexer/cluster/leadership.hpp"
#include "indexer/indexer.hpp"
#include "store/cluster/follower.hpp"
#include "store/pages/page_finder.hpp"

namespace platen::server {

/// The indexer as requests see it. What they have to tell goes into the catalogue, so it also
/// reaches an indexer in another process. Thread-safe, and no call waits.
class Background {
 public:
  Background(const indexer::Context& context, bool should_index);

  /// Starts the indexer, if there is one.
  void start();

  [[nodiscard]] bool is_indexing() const { return indexer_ || leadership_; }
  /// In a cluster, one node at a time is.
  [[nodiscard]] bool is_scanning() const {
    return with_indexer([](indexer::Indexer&) {});
  }
  [[nodiscard]] std::string obstacle() const;
  /// Null on a single machine.
  [[nodiscard]] const store::cluster::Follower* follower() const { return follower_.get(); }

  /// Somebody is looking at this book, if the id is not empty.
  void note_reader(const std::string& book_id);
  /// What this step has stored for the page cannot be read.
  void note_damage(const std::string& page_id, store::JobType step);
  void note_new_job();
  store::PageFinder::Notices notices();

 private:
  /// False if there is none at the moment.
  bool with_indexer(const std::function<void(indexer::Indexer&)>& use) const;
  /// Runs `write` soon, unless the same `subject` came up a moment ago or too much is waiting.
  void note(const std::string& subject, std::function<void()> write);
  void queue_repair(const std::string& page_id, store::JobType step);

  store::Catalogue* catalogue_;
  std::unique_ptr<store::cluster::Follower> follower_;
  // At most one of these two.
  std::unique_ptr<indexer::Indexer> indexer_;
  std::unique_ptr<indexer::Leadership> leadership_;
  LruCache<const std::chrono::steady_clock::time_point> noted_;
  Lane notes_;
};

}  // namespace platen::server
