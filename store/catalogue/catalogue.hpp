#pragma once

#include <filesystem>
#include <memory>
#include <mutex>

#include "store/catalogue/change.hpp"
#include "store/catalogue/membership.hpp"
#include "store/database/snapshot.hpp"

namespace platen::store {

/// Puts the changes of all the machines of a cluster into one order. A cluster's Catalogue hands
/// every change to its Sequencer instead of applying it directly.
class Sequencer {
 public:
  virtual ~Sequencer() = default;
  /// Applies all changes that other machines have made so far. Throws as `submit` does.
  virtual void prepare_to_submit() = 0;
  /// Waits until the change has been applied in its turn. Returns the change's result, or throws
  /// the error that refused it.
  virtual std::uint64_t submit(const Change& change) = 0;
  /// Takes the cluster-wide lock on a book's pack, and catches up with the other machines. The lock
  /// is held for as long as the returned pointer lives.
  virtual std::shared_ptr<void> lock_pack(const std::string& book_id) = 0;
};

/// The database of books, pages, illustrations and jobs, in LMDB. Any number of threads and
/// processes may use it at once.
class Catalogue {
 public:
  /// Opens the catalogue, and makes it if it is missing. Throws Fault::damaged_file if its file is
  /// cut short, and Fault::system if it has another format. A catalogue of an older format must go
  /// through store/migrations/ first.
  explicit Catalogue(const std::filesystem::path& folder, std::size_t first_map_size = 16 << 20);

  /// Returns `reader(snapshot)`. The reader should be brief, and must not call the catalogue again,
  /// because LMDB's map cannot grow until the reader returns.
  template <class Reader>
  auto read(const Reader& reader) const {
    const lmdb::Transaction transaction(environment_);
    return reader(Snapshot(transaction, tables_));
  }

  /// The only way to write. The change is durable when this returns, and has no effect if this
  /// throws. Returns the number of what the change made, such as the id of a job, or 0. If the
  /// change's `outcome` is missing, it is decided first, and again if the records change before it
  /// is stored.
  std::uint64_t apply(const Change& change);

  /// Copies the catalogue, as it is at one moment, into a new folder. Writers go on meanwhile.
  void copy_to(const std::filesystem::path& folder) const { environment_.copy_to(folder); }

  /// Reads every record and compares its checksum. Throws Fault::damaged_file, naming the file, if
  /// the catalogue is damaged.
  void check_records() const;
  /// Runs `check_records`, and then compares the indexes of books and pages with the records.
  void check() const;

  // The rest is for a cluster's node, whose catalogue changes only in the order of the cluster's
  // stream of changes.
  [[nodiscard]] Membership membership() const;
  /// Joins a cluster at the beginning of its stream. An empty id makes the catalogue stand alone
  /// again.
  void set_cluster(const std::string& id);
  /// Makes `apply` hand its changes to the sequencer, which the caller still owns. Call it while no
  /// other thread writes.
  void write_through(Sequencer* sequencer) { sequencer_ = sequencer; }
  /// Waits until no other node is altering the book's pack, and this catalogue is up to date. Other
  /// nodes are kept out for as long as the returned pointer lives. On a single machine it does
  /// nothing.
  [[nodiscard]] std::shared_ptr<void> lock_pack(const std::string& book_id);
  /// Applies a change from the stream, and does nothing unless `number` is the next. A refused
  /// change uses up its number too. `mark` identifies the change's content.
  void apply_in_turn(std::uint64_t number, const std::string& mark, const Change& change);
  /// Decides and applies the changes that workers have sent without an outcome, since workers have
  /// no catalogue to decide from. Only one node at a time may call it.
  void decide_pending_changes();
  /// The result of the change with this number in the stream. Returns nothing unless that change is
  /// among the latest that have been applied.
  [[nodiscard]] std::optional<ChangeResult> receipt(std::uint64_t number) const;

 private:
  std::uint64_t commit(const Change& change);

  std::filesystem::path folder_;
  Sequencer* sequencer_ = nullptr;
  mutable lmdb::Environment environment_;
  OpenTables tables_;
  std::timed_mutex deciding_;
};

}  // namespace platen::store
