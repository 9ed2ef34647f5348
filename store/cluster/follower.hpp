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

/// Keeps a server's catalogue up to date with the cluster's stream of changes, and its search index
/// up to date with the catalogue. Each of the two has its own thread. Thread-safe.
class Follower {
 public:
  /// If NATS is up, the catalogue has caught up when this returns.
  Follower(Replica& replica, const Catalogue& catalogue, SearchIndex& search);
  ~Follower();
  Follower(const Follower&) = delete;
  Follower& operator=(const Follower&) = delete;

  /// Why this node should not be sent readers; empty if it is ready. Once the node has caught up,
  /// it stays ready while NATS is down.
  [[nodiscard]] std::string why_unready() const;
  /// Why the last reading of the stream failed; empty if it succeeded.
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

  // Only the thread that updates the search index uses these three.
  std::optional<std::uint64_t> searched_position_;
  std::set<std::string> altered_books_;
  std::set<std::string> edited_pages_;

  Pacer pacer_;
  Lane threads_;
};

}  // namespace platen::store::cluster
