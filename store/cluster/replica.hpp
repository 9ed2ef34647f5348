#pragma once

#include <mutex>
#include <optional>

#include "store/catalogue/catalogue.hpp"
#include "store/cluster/link.hpp"

namespace platen::store::cluster {

/// Makes a catalogue one of a cluster's copies: while the Replica exists, the catalogue's changes
/// go through the cluster's stream. Several processes may each have a Replica for the same
/// catalogue. Thread-safe.
class Replica final : public Sequencer {
 public:
  Replica(Link& link, Catalogue& catalogue) : link_(&link), catalogue_(&catalogue) {
    catalogue.write_through(this);
  }
  ~Replica() override { catalogue_->write_through(nullptr); }
  Replica(const Replica&) = delete;
  Replica& operator=(const Replica&) = delete;

  [[nodiscard]] Link& link() const { return *link_; }

  /// Applies all the changes that the stream has now. Throws Fault::busy if the stream is out of
  /// reach, and Fault::conflict if the stream does not continue this catalogue's history.
  ClusterIdentity catch_up();

  /// Whether the stream was in this release's format at the last `catch_up`. Until then this node
  /// must not listen for changes, so that any listener is known to be of an older release.
  [[nodiscard]] bool has_own_format() const { return has_own_format_; }
  /// Throws Fault::busy while a server of an older release follows the stream. That server could
  /// not read this node's changes, and would have to stop serving. Call it after `catch_up`.
  void require_no_older_servers();

  void prepare_to_submit() override;
  std::uint64_t submit(const Change& change) override;
  std::shared_ptr<void> lock_pack(const std::string& book_id) override;

 private:
  /// A time in which no server of an older release has listened, on one connection to NATS.
  struct Silence {
    std::uint64_t session = 0;
    Moment since = 0;
  };
  /// A period in which NATS has lacked changes that it once had.
  struct Lack {
    Moment first_seen = 0;
    Moment last_seen = 0;
  };

  /// Reports that NATS lacks changes. A new leader of replicated NATS answers before it has applied
  /// all that it has, so this throws Fault::busy at first. Once the lack has lasted for the lease
  /// time, it throws Fault::conflict with `verdict`.
  [[noreturn]] void fail_for_lack(const std::string& verdict);
  /// Returns for how long no older server has been listening.
  Moment note_listeners(bool has_any);
  void apply_until(std::uint64_t last, const ClusterIdentity& identity);
  /// Throws Fault::conflict if the stream has another change under this catalogue's last number.
  /// That happens when NATS loses its latest messages and reuses their numbers.
  void require_same_history();

  Link* link_;
  Catalogue* catalogue_;
  std::mutex applying_;
  std::atomic<std::uint64_t> checked_session_ = 0;
  std::atomic<bool> has_own_format_ = false;
  std::mutex silence_mutex_;
  std::optional<Silence> silence_;
  std::mutex lack_mutex_;
  std::optional<Lack> lack_;
};

}  // namespace platen::store::cluster
