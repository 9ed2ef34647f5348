#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <memory>
#include <string_view>
#include <variant>

struct sqlite3;
struct sqlite3_stmt;

namespace platen::store::sqlite {

struct Blob {
  std::string_view bytes;
};
using Value = std::variant<std::int64_t, std::string_view, Blob>;

/// A row of a query's result. It is valid only during the callback that gets it.
class Row {
 public:
  explicit Row(sqlite3_stmt* statement) : statement_(statement) {}
  [[nodiscard]] std::int64_t number(int column) const;
  [[nodiscard]] std::string_view bytes(int column) const;

 private:
  sqlite3_stmt* statement_;
};

/// A connection to SQLite, for one thread at a time. Failures throw Fault::damaged_file if the file
/// is damaged, and otherwise Fault::disk_full or Fault::system.
class Database {
 public:
  explicit Database(const std::filesystem::path& file);

  /// Runs several statements that have no parameters.
  void script(const char* statements);
  /// Runs one statement, and calls `take` for each row. Values are always bound, never spliced in.
  void run(const char* statement, std::initializer_list<Value> values = {},
           const std::function<void(const Row&)>& take = {});
  void transaction(const std::function<void()>& work);
  /// Runs `work`. Its statements stop and throw if the calling Lane job is cancelled.
  void cancellably(const std::function<void()>& work);

 private:
  void check(int code) const;

  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

}  // namespace platen::store::sqlite
