#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>

#include "indexer/cluster/leadership.hpp"
#include "indexer/indexer.hpp"
#include "store/cluster/follower.hpp"
#include "store/published/page_finder.hpp"
#include "store/recovery/catalogue_copies.hpp"

namespace platen::services {

/// The indexer and the cluster's follower that run in this process, if any, and the way to tell the
/// indexer what services have noticed. Such notes go into the catalogue, so they also reach an
/// indexer in another process. Thread-safe, and no call waits.
class BackgroundWork {
 public:
  /// For a command, which runs neither.
  explicit BackgroundWork(store::Catalogue& catalogue);
  /// For a server.
  BackgroundWork(const indexer::Context& context, bool should_index);

  /// Starts the indexer, if there is one, and the automatic copies of the catalogue.
  void start(const indexer::Context& context);

  [[nodiscard]] bool is_indexing() const { return indexer_ || leadership_; }
  /// Whether this process scans the library now. In a cluster, one node at a time does.
  [[nodiscard]] bool is_scanning() const {
    return with_indexer([](indexer::Indexer&) {});
  }
  /// Why nothing is being done, such as a full disk; usually empty.
  [[nodiscard]] std::string obstacle() const;
  /// Null on a single machine.
  [[nodiscard]] const store::cluster::Follower* follower() const { return follower_.get(); }

  /// Somebody is looking at this book, if the id is not empty.
  void note_reader(const std::string& book_id);
  /// What this step has stored for the page cannot be read.
  void note_damage(const std::string& page_id, store::StepId step);
  void note_new_job();
  store::PageFinder::Notices notices();

 private:
  /// Returns false if this process has no indexer at the moment.
  bool with_indexer(const std::function<void(indexer::Indexer&)>& use) const;
  /// Runs `write` soon, unless the same `subject` came up a moment ago or too much is waiting.
  void note(const std::string& subject, std::function<void()> write);
  void queue_repair(const std::string& page_id, store::StepId step);

  store::Catalogue* catalogue_;
  std::unique_ptr<store::cluster::Follower> follower_;
  // At most one of these two.
  std::unique_ptr<indexer::Indexer> indexer_;
  std::unique_ptr<indexer::Leadership> leadership_;
  std::unique_ptr<store::CatalogueCopier> copier_;
  LruCache<const std::chrono::steady_clock::time_point> noted_;
  Lane notes_;
};

}  // namespace platen::services
