#pragma once

#include <atomic>
#include <mutex>
#include <set>
#include <string>

#include "store/cluster/replica.hpp"
#include "store/search/search_index.hpp"
#include "support/concurrency/lane.hpp"
#include "support/concurrency/pacer.hpp"

namespace platen::store::cluster {

/// Keeps a server's catalogue up with the stream, and its search index up with the catalogue, each
/// on a thread of its own. Thread-safe.
class Follower {
 public:
  /// If NATS is up, the catalogue has caught up when this returns.
  Follower(Replica& replica, const Catalogue& catalogue, SearchIndex& search);
  ~Follower();
  Follower(const Follower&) = delete;
  Follower& operator=(const Follower&) = delete;

  /// Why this node should get no readers; usually empty. Once it has caught up, NATS being down
  /// is no such reason.
  [[nodiscard]] std::string why_unready() const;
  /// Why the last look at the stream failed; usually empty.
  [[nodiscard]] std::string obstacle() const;

 private:
  void follow_stream();
  void follow_catalogue();
  void find_altered_books();

  Replica* replica_;
  const Catalogue* catalogue_;
  SearchIndex* search_;

  mutable std::mutex mutex_;
  std::string obstacle_;
  bool is_stuck_ = false;  ///< The obstacle will not pass by itself.
  std::atomic<bool> has_caught_up_ = false;
  std::atomic<bool> is_ready_ = false;

  // The second thread's own.
  std::optional<std::uint64_t> searched_position_;
  std::set<std::string> altered_books_;
  std::set<std::string> edited_pages_;

  Pacer pacer_;
  Lane threads_;
};

}  // namespace platen::store::cluster
