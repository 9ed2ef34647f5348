#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/database/table.hpp"

namespace platen::store {

/// A read-only view of the catalogue at one moment. It knows only tables and keys: the queries are
/// functions in each folder's tables.hpp, such as `pages_of(snapshot, book_id)`. A snapshot belongs
/// to one thread, and the views that it returns end with it. Reading a damaged record throws
/// Fault::system.
class Snapshot {
 public:
  /// A callback that gets each record, and returns whether to go on.
  template <class Record>
  using Visit = std::function<bool(const Record&)>;

  Snapshot(const lmdb::Transaction& transaction, const OpenTables& tables)
      : transaction_(&transaction), tables_(&tables) {}

  [[nodiscard]] std::optional<std::string_view> get(const IndexTable& table,
                                                    std::string_view key) const {
    return transaction_->get(handle_of(table), key);
  }

  template <class Record>
  [[nodiscard]] std::optional<Record> get(const RecordTable<Record>& table,
                                          std::string_view key) const {
    const auto stored = transaction_->get(handle_of(table), key);
    return stored ? std::optional(record_in(table, key, *stored)) : std::nullopt;
  }

  /// Reads a record that must exist, because an index names its key. Throws Fault::system if the
  /// record is missing.
  template <class Record>
  [[nodiscard]] Record get_indexed(const RecordTable<Record>& table, std::string_view key) const {
    const auto stored = transaction_->get(handle_of(table), key);
    if (!stored) fail_as_missing();
    return record_in(table, key, *stored);
  }

  /// Visits the keys that start with `prefix`, in order, from the first that is greater than
  /// `after`.
  void scan(const IndexTable& table, std::string_view prefix, const lmdb::Transaction::Visit& visit,
            std::string_view after = {}) const {
    transaction_->scan(handle_of(table), prefix, visit, after);
  }

  /// Visits the records whose keys start with `prefix`, in order, from the first key that is
  /// greater than `after`. `visit` returns whether to go on.
  template <class Record, class VisitRecord>
  void scan(const RecordTable<Record>& table, std::string_view prefix, const VisitRecord& visit,
            std::string_view after = {}) const {
    const auto offer = [&](std::string_view key, std::string_view stored) {
      return visit(record_in(table, key, stored));
    };
    transaction_->scan(handle_of(table), prefix, offer, after);
  }

  /// The keys that start with `prefix`, each without the prefix.
  [[nodiscard]] std::vector<std::string> keys(const Table& table, std::string_view prefix = {},
                                              std::size_t most = SIZE_MAX) const;

 protected:
  [[nodiscard]] lmdb::Table handle_of(const Table& table) const;

 private:
  template <class Record>
  [[nodiscard]] Record record_in(const RecordTable<Record>& table, std::string_view key,
                                 std::string_view stored) const {
    return decode<Record>(checked(table, key, stored), UnknownFields::refuse);
  }
  [[nodiscard]] static std::string_view checked(const Table& table, std::string_view key,
                                                std::string_view stored);
  [[noreturn]] static void fail_as_missing();

  const lmdb::Transaction* transaction_;
  const OpenTables* tables_;
};

}  // namespace platen::store
