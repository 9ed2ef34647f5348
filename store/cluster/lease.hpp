#pragma once

#include <string>
#include <thread>

#include "store/cluster/link.hpp"
#include "support/concurrency/pacer.hpp"

namespace platen::store::cluster {

/// A lock that one node of a cluster holds at a time, and that expires unless it is renewed. The
/// holder keeps writing a note to NATS, each time on condition that its previous note is the
/// latest. Another node takes over when it has seen no new note for the lease time, so no two
/// clocks are ever compared. Not thread-safe.
class Lease {
 public:
  Lease(const Link& link, std::string topic);
  /// Releases the lease at once, if NATS is up.
  ~Lease();
  Lease(const Lease&) = delete;
  Lease& operator=(const Lease&) = delete;

  /// Renews the lease or tries to take it, and returns whether this node holds it. Call it several
  /// times within the lease time. It does not throw.
  bool hold();
  /// Works as `hold` does, but throws if NATS is out of reach.
  bool try_to_hold();

 private:
  const Link* link_;
  std::string topic_;
  std::string own_name_;
  std::uint64_t latest_ = 0;  ///< The number of the last note seen.
  Moment seen_at_;
  Moment held_until_ = 0;
};

/// Waits for a Lease, and renews it on a background thread until this object is destroyed.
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
