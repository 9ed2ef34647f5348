#pragma once

#include <filesystem>
#include <memory>

#include "store/catalogue/changes.hpp"
#include "store/catalogue/membership.hpp"
#include "store/catalogue/snapshot.hpp"

namespace platen::store {

/// Gives a change its place among those of other machines.
class Sequencer {
 public:
  virtual ~Sequencer() = default;
  /// Has it applied in its turn, and returns or throws what came of it.
  virtual std::uint64_t submit(const Change& change) = 0;
  /// As Catalogue::hold_alone.
  virtual std::shared_ptr<void> hold_alone(const std::string& book_id) = 0;
};

/// Books, pages, illustrations and jobs, in LMDB. Any number of threads and processes may use it at
/// once.
class Catalogue {
 public:
  static constexpr int format_version = 1;

  /// Makes it if it is missing. Throws Fault::system if its format is newer than this program, and
  /// Fault::bad_master if its file is cut short.
  explicit Catalogue(const std::filesystem::path& folder, std::size_t first_map_size = 16 << 20);

  /// Returns `look(snapshot)`. It should be brief, and must not use the catalogue otherwise: the
  /// map cannot grow until it ends.
  template <class Look>
  auto read(const Look& look) const {
    const lmdb::Transaction transaction(environment_);
    return look(Snapshot(transaction, tables_));
  }

  /// The only way to write. The change is durable when this returns, and has no effect if it
  /// throws. Returns the number of what it made, such as the id of a job, or 0.
  std::uint64_t apply(const Change& change);

  /// As it is at one moment, into a new folder. Writers go on meanwhile.
  void copy_to(const std::filesystem::path& folder) const { environment_.copy_to(folder); }

  /// Reads every record, and compares the indexes with them. Throws Fault::bad_master, naming the
  /// file, if it is damaged. A changed letter in a sound record does not show.
  void check() const;

  // For the node of a cluster, which changes only in the order of the cluster's stream.
  [[nodiscard]] Membership membership() const;
  /// From the beginning of its stream. With an empty id, it stands alone again.
  void set_cluster(const std::string& id);
  /// `apply` goes through it from now on. Call it while no other thread writes.
  void write_through(Sequencer* sequencer) { sequencer_ = sequencer; }
  /// Waits until no other node is altering the book's pack, and this catalogue is up to date. They
  /// are kept out for as long as the result is kept. On a single machine it does nothing.
  [[nodiscard]] std::shared_ptr<void> hold_alone(const std::string& book_id);
  /// Does nothing unless `number` is the next. A change that is refused takes its turn too.
  void apply_in_turn(std::uint64_t number, const std::string& mark, const Change& change);
  /// Nothing if that change is not among the latest that have been applied.
  [[nodiscard]] std::optional<Receipt> receipt(std::uint64_t number) const;

 private:
  [[nodiscard]] Membership membership_in(const lmdb::Transaction& transaction) const;
  Receipt carry_out_in(lmdb::Transaction& transaction, const Change& change) const;

  std::filesystem::path folder_;
  Sequencer* sequencer_ = nullptr;
  mutable lmdb::Environment environment_;
  Tables tables_{};
};

}  // namespace platen::store
