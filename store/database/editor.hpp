#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "store/database/checksum.hpp"
#include "store/database/format.hpp"
#include "store/database/snapshot.hpp"
#include "support/time.hpp"

namespace platen::store {

/// When a change was made, by whom, and by which release.
struct Provenance {
  Moment time = 0;
  std::string author;  ///< Empty for the program's own work.
  int format = catalogue_format;
  /// False while a cluster's stream is still in format 1. That format had no revisions, and a node
  /// that follows it must end up with the same records as a node that is upgraded later.
  bool counts_revisions = true;
};

/// What a change has done, beside its writes.
struct Effects {
  std::uint64_t result = 0;  ///< The number of what the change made, such as a job's id, or 0.
  std::set<std::string> altered_books;
  /// Set if the change is a person's edit: the pages that it has altered. The manifest of a large
  /// book's pack is then not written at once.
  std::optional<std::vector<std::string>> edited_pages;
};

/// Write access to the catalogue while one change is carried out. Write records through the `put`
/// functions in each folder's tables.hpp, which keep the indexes in step.
class Editor : public Snapshot {
 public:
  Editor(lmdb::Transaction& transaction, const OpenTables& tables, Provenance provenance)
      : Snapshot(transaction, tables),
        transaction_(&transaction),
        provenance_(std::move(provenance)) {}

  [[nodiscard]] const Provenance& provenance() const { return provenance_; }
  [[nodiscard]] Moment time() const { return provenance_.time; }
  [[nodiscard]] Effects& effects() { return effects_; }

  /// Counts an alteration of a record.
  void advance(std::uint64_t& revision) const { revision += provenance_.counts_revisions ? 1 : 0; }

  void write(const IndexTable& table, std::string_view key, std::string_view value = "") {
    transaction_->put(handle_of(table), key, value);
  }

  template <class Record>
  void write(const RecordTable<Record>& table, std::string_view key, const Record& record) {
    transaction_->put(handle_of(table), key, with_checksum(key, encode(record)));
  }

  void remove(const Table& table, std::string_view key) {
    transaction_->erase(handle_of(table), key);
  }

  /// Adds an index entry if `is_added`. Otherwise removes the entry, unless another value has taken
  /// its key.
  void link(const IndexTable& table, std::string_view key, std::string_view value, bool is_added) {
    if (is_added) {
      write(table, key, value);
    } else if (get(table, key) == value) {
      remove(table, key);
    }
  }

 private:
  lmdb::Transaction* transaction_;
  Provenance provenance_;
  Effects effects_;
};

}  // namespace platen::store
