#pragma once

#include <atomic>
#include <list>
#include <mutex>
#include <string>

#include "indexer/worker/worker.hpp"
#include "store/cluster/link.hpp"
#include "support/concurrency/pacer.hpp"

namespace platen::indexer {

/// The work of `platen worker`: it takes tasks from the cluster's queue, several at once, and
/// reports each to the stream of changes. Destroying it gives the unfinished ones back.
class ClusterWorkers {
 public:
  /// `library` is the library's path on this machine, or empty if it is the same as on the servers.
  ClusterWorkers(Settings settings, std::filesystem::path state, std::string library);
  ~ClusterWorkers();
  ClusterWorkers(const ClusterWorkers&) = delete;
  ClusterWorkers& operator=(const ClusterWorkers&) = delete;

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::int64_t tasks_done() const { return tasks_done_; }

 private:
  using Delivery = nats::WorkQueue::Delivery;

  void work();
  /// Throws if the task is to be given back.
  void carry_out_and_report(const Delivery& delivery, std::optional<Worker>& worker);
  void release(std::list<Delivery>::iterator entry, bool gives_back);
  /// Tells NATS that the tasks under way are still being worked on.
  void keep_deliveries();
  /// Logs the cause, unless it is the same as the last. An empty one says that all is well.
  void note_obstacle(const std::string& cause);

  const Settings settings_;
  const std::filesystem::path state_;
  const std::string library_;
  const std::size_t size_;
  store::cluster::Link link_;

  std::mutex mutex_;
  std::list<Delivery> under_way_;
  std::string obstacle_;
  std::atomic<std::int64_t> tasks_done_ = 0;
  Pacer pacer_;
  Lane threads_;
};

}  // namespace platen::indexer
