#pragma once

#include <atomic>
#include <filesystem>
#include <string>

#include "store/catalogue/change.hpp"
#include "support/nats/work_queue.hpp"

namespace platen::store::cluster {

/// What a cluster is founded with. It is the description of its stream of changes.
struct ClusterIdentity {
  std::string id;
  bool began_empty = true;  ///< If not, its first snapshot holds what it began with.
  std::string bucket;
  int format = catalogue_format;  ///< That of the release which founded it.

  static ClusterIdentity of(const nats::Stream::Facts& stream);
  [[nodiscard]] std::string text() const;
  /// Its snapshots and large changes lie here.
  [[nodiscard]] std::filesystem::path folder() const;
};

/// A cluster's streams in NATS. Thread-safe.
class Link {
 public:
  /// Connects to nothing yet. Throws Fault::bad_setting.
  explicit Link(const Settings::Cluster& settings);

  [[nodiscard]] const Settings::Cluster& settings() const { return settings_; }
  [[nodiscard]] Moment lease_time() const { return settings_.lease_seconds * one_second; }

  /// Every change to the catalogue, in the order that counts.
  [[nodiscard]] const nats::Stream& changes() const { return changes_; }
  /// The secrets, and whose turn it is to scan.
  [[nodiscard]] const nats::Stream& notes() const { return notes_; }
  /// Each `catalogue_format` has a queue of its own, so that during an upgrade no worker gets an
  /// assignment that it might misread.
  [[nodiscard]] const nats::WorkQueue& tasks() const { return tasks_; }
  /// Makes that queue if it is missing, and deletes those of older formats. Nothing is lost with
  /// them, since the catalogue keeps a task until its result is in.
  void prepare_tasks();

  /// Throws Fault::busy if the stream of changes is nearly at its size limit, or its account's.
  void require_room();
  /// Whether the stream of changes is known to have used more than that share of a size limit.
  bool is_fuller_than(double share);

  /// Returns the change's number once the stream has it. With an `id` that has just been used, it
  /// is not added again. If this throws, the stream may have it all the same.
  std::uint64_t publish(const Change& change, std::string id = "");
  /// Throws Fault::system if it is of a newer release.
  [[nodiscard]] Change change_in(const nats::Stream::Message& message,
                                 const ClusterIdentity& identity) const;
  /// Hears of each new change.
  nats::Listener listener() { return {connection_, news_subject()}; }
  /// Whether any process has a `listener`.
  bool has_listeners() { return connection_.has_listeners(news_subject()); }

 private:
  std::optional<nats::Stream::Space> space_for_changes();
  [[nodiscard]] std::string news_subject() const { return settings_.name + "_news"; }

  const Settings::Cluster settings_;
  nats::Connection connection_;
  nats::Stream changes_;
  nats::Stream notes_;
  nats::WorkQueue tasks_;
  std::atomic<Moment> unlimited_until_ = 0;
};

}  // namespace platen::store::cluster
