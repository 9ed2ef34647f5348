#pragma once

#include <functional>
#include <memory>
#include <mutex>

#include "indexer/indexer.hpp"
#include "support/concurrency/pacer.hpp"

namespace platen::indexer {

/// Runs an indexer while it is this node's turn to scan the library, and stores the cluster's
/// snapshots meanwhile. Thread-safe.
class Leadership {
 public:
  /// Throws Fault::bad_setting if a step cannot work with the settings.
  explicit Leadership(Context context);
  ~Leadership();
  Leadership(const Leadership&) = delete;
  Leadership& operator=(const Leadership&) = delete;

  void start();
  /// Calls `use` with the indexer. False, without calling it, if it is another node's turn.
  bool with_indexer(const std::function<void(Indexer&)>& use) const;

 private:
  /// A node that cannot follow the stream leaves the turn to others.
  [[nodiscard]] bool is_fit() const;
  void contend();
  void set_indexer(std::unique_ptr<Indexer> indexer);
  void store_snapshot_if_due();

  const Context context_;
  mutable std::mutex mutex_;
  std::unique_ptr<Indexer> indexer_;
  std::optional<std::uint64_t> last_snapshot_;
  Pacer pacer_;
  Lane threads_;
};

}  // namespace platen::indexer
