#pragma once

#include <filesystem>

#include "store/catalogue/changes.hpp"
#include "store/catalogue/snapshot.hpp"

namespace platen::store {

/// Books, pages, illustrations and jobs, in LMDB. Any number of threads and processes may use it at
/// once.
class Catalogue {
 public:
  static constexpr int format_version = 1;

  /// Makes it if it is missing. Throws Fault::system if its format is newer than this program.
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

 private:
  mutable lmdb::Environment environment_;
  Tables tables_{};
};

}  // namespace platen::store
