#pragma once

#include <filesystem>
#include <memory>
#include <mutex>

#include "store/catalogue/change.hpp"
#include "store/catalogue/membership.hpp"
#include "store/database/snapshot.hpp"

namespace platen::store {

/// Gives a change its place among those of other machines.
class Sequencer {
 public:
  virtual ~Sequencer() = default;
  /// Applies all changes that other machines have made so far. Throws as `submit` does.
  virtual void prepare_to_submit() = 0;
  /// Has the change applied in its turn, and returns or throws what came of it.
  virtual std::uint64_t submit(const Change& change) = 0;
  /// As Catalogue::hold_alone.
  virtual std::shared_ptr<void> hold_alone(const std::string& book_id) = 0;
};

/// Books, pages, illustrations and jobs, in LMDB. Any number of threads and processes may use it at
/// once.
class Catalogue {
 public:
  /// Makes it if it is missing. Throws Fault::bad_master if its file is cut short, and
  /// Fault::system if it has another format. One of an older format must go through
  /// store/migrations/ first.
  explicit Catalogue(const std::filesystem::path& folder, std::size_t first_map_size = 16 << 20);

  /// Returns `reader(snapshot)`. It should be brief, and must not use the catalogue otherwise: the
  /// map cannot grow until it ends.
  template <class Reader>
  auto read(const Reader& reader) const {
    const lmdb::Transaction transaction(environment_);
    return reader(Snapshot(transaction, tables_));
  }

  /// The only way to write. The change is durable when this returns, and has no effect if it
  /// throws. Returns the number of what it made, such as the id of a job, or 0. A proposal
  /// has its outcome decided first, and again if the records change before it is stored.
  std::uint64_t apply(const Change& change);

  /// As it is at one moment, into a new folder. Writers go on meanwhile.
  void copy_to(const std::filesystem::path& folder) const { environment_.copy_to(folder); }

  /// Reads every record and compares its checksum. Throws Fault::bad_master, naming the file, if it
  /// is damaged.
  void check_records() const;
  /// The same, and compares the indexes of books and pages with the records.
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
  /// Decides and applies the proposals of workers, which have no catalogue to decide from. One node
  /// at a time calls it.
  void decide_proposals();
  /// Nothing if that change is not among the latest that have been applied.
  [[nodiscard]] std::optional<Receipt> receipt(std::uint64_t number) const;

 private:
  std::uint64_t commit(const Change& change);

  std::filesystem::path folder_;
  Sequencer* sequencer_ = nullptr;
  mutable lmdb::Environment environment_;
  OpenTables tables_;
  std::timed_mutex deciding_;
};

}  // namespace platen::store
