#pragma once

#include <string>
#include <thread>

#include "store/cluster/link.hpp"
#include "support/concurrency/pacer.hpp"

namespace platen::store::cluster {

/// A turn that one node has at a time. Its holder writes a note again and again, each on condition
/// that the one before is the latest. Others take over when they have seen no new one for the
/// lease's time, so no two clocks are ever compared. For one thread.
class Lease {
 public:
  Lease(const Link& link, std::string topic);
  /// Hands it over at once, if NATS is up.
  ~Lease();
  Lease(const Lease&) = delete;
  Lease& operator=(const Lease&) = delete;

  /// Renews it or tries to take it, and returns whether it is held. Call it several times within
  /// the lease's time. It does not throw.
  bool hold();
  /// The same, but it throws if NATS is out of reach.
  bool try_to_hold();

 private:
  const Link* link_;
  std::string topic_;
  std::string own_name_;
  std::uint64_t latest_ = 0;  ///< The number of the last note seen.
  Moment seen_at_;
  Moment held_until_ = 0;
};

/// Waits for a lease, and renews it for as long as this lasts.
class HeldLease {
 public:
  HeldLease(const Link& link, std::string topic);
  ~HeldLease() { pacer_.stop(); }
  HeldLease(const HeldLease&) = delete;
  HeldLease& operator=(const HeldLease&) = delete;

 private:
  Lease lease_;
  Pacer pacer_;
  std::jthread renewing_;
};

}  // namespace platen::store::cluster
