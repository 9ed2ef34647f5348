#pragma once

#include <atomic>
#include <list>
#include <mutex>
#include <string>

#include "indexer/queue/assignment.hpp"
#include "store/cluster/link.hpp"
#include "support/concurrency/pacer.hpp"

namespace platen::indexer {

/// The work of `platen worker`: it takes tasks from the cluster's queue, several at once, and
/// reports each to the stream of changes. Destroying it gives the unfinished ones back.
class ClusterWorkers {
 public:
  /// `library` is where this machine has it, if that is not where the servers do.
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
  /// Tells NATS that they are still being worked on.
  void keep_tasks();
  /// Logs it, unless it is the same as the last. Empty says that all is well.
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
