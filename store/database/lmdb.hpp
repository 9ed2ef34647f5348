#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <shared_mutex>
#include <string_view>

#include "store/database/map_faults.hpp"

struct MDB_env;
struct MDB_txn;

namespace platen::store::lmdb {

using Table = unsigned;

// LMDB's own two tables.
constexpr Table free_pages = 0;
constexpr Table table_names = 1;

inline std::filesystem::path data_file_in(const std::filesystem::path& folder) {
  return folder / "data.mdb";
}

/// Throws Fault::damaged_file, naming the file in that folder.
[[noreturn]] void fail_as_damaged(const std::filesystem::path& folder, std::string_view cause);

/// An open LMDB database. A process must open each database only once. Thread-safe.
class Environment {
 public:
  /// Throws Fault::damaged_file, naming the file, if the file is cut short or is not LMDB's.
  Environment(const std::filesystem::path& folder, std::size_t first_map_size);

  /// Writes a consistent copy into `folder`. The copy is durable when this returns.
  void copy_to(const std::filesystem::path& folder);

 private:
  friend class Transaction;
  /// Enlarges LMDB's memory map. Waits until this process has no transaction.
  void grow(bool is_full);
  /// Waits while the map is growing.
  std::shared_lock<std::shared_timed_mutex> hold_map();
  void require_whole_file();

  std::filesystem::path folder_;
  std::unique_ptr<MDB_env, void (*)(MDB_env*)> handle_;
  std::string bus_error_message_;
  std::shared_timed_mutex mapping_;
  std::mutex growing_;
  std::atomic<bool> holds_back_newcomers_ = false;
};

/// An LMDB transaction. It belongs to one thread, which may have no other transaction meanwhile.
/// The views that it returns are valid until it ends or next writes. Failures throw
/// Fault::disk_full or Fault::system.
class Transaction {
 public:
  /// Begins a read-only transaction, which sees the database as it is now, whatever is written
  /// later.
  explicit Transaction(Environment& environment) : Transaction(environment, true) {}

  /// Runs `work` as the only writer, and makes its writes durable, all or none. If the map is too
  /// small, it is enlarged and `work` runs again.
  static void write(Environment& environment, const std::function<void(Transaction&)>& work);

  /// Runs `work` as `write` does, but discards its writes.
  static void dry_run(Environment& environment, const std::function<void(Transaction&)>& work);

  /// Makes the table if it is missing. Call it only in a transaction that writes.
  Table open_table(const char* name);

  [[nodiscard]] std::size_t entries_in(Table table) const;
  [[nodiscard]] std::optional<std::string_view> get(Table table, std::string_view key) const;
  void put(Table table, std::string_view key, std::string_view value);
  void erase(Table table, std::string_view key);

  /// A callback for `scan`, which returns whether to go on. It must not write.
  using Visit = std::function<bool(std::string_view key, std::string_view value)>;
  /// Visits the keys that start with `prefix`, in order, from the first that is greater than
  /// `after`.
  void scan(Table table, std::string_view prefix, const Visit& visit,
            std::string_view after = {}) const;

  /// Visits copies of all of a table's entries, and survives a damaged file. Throws
  /// Fault::damaged_file if the entries cannot be read, are out of order, or are not all there.
  void scan_checked(Table table,
                    const std::function<void(std::string_view, std::string_view)>& visit) const;

 private:
  friend class Environment;
  Transaction(Environment& environment, bool is_read_only);
  void check(int code) const;

  Environment* environment_;
  BusErrorMessage bus_error_message_;
  std::shared_lock<std::shared_timed_mutex> mapping_;
  std::unique_ptr<MDB_txn, void (*)(MDB_txn*)> handle_;
};

}  // namespace platen::store::lmdb
