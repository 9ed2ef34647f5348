#include "store/search/sqlite.hpp"

#include <sqlite3.h>

#include "support/concurrency/lane.hpp"
#include "support/descriptors.hpp"
#include "support/error.hpp"

namespace platen::store::sqlite {

std::int64_t Row::number(int column) const {
  return sqlite3_column_int64(statement_, column);
}

std::string_view Row::bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  return data == nullptr ? "" : std::string_view(data, sqlite3_column_bytes(statement_, column));
}

Database::Database(const std::filesystem::path& file) : handle_(nullptr, sqlite3_close) {
  sqlite3* opened = nullptr;
  const int code =
      sqlite3_open_v2(file.c_str(), &opened,
                      SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, nullptr);
  handle_.reset(opened);
  check(code);
  sqlite3_busy_timeout(opened, 60'000);
}

void Database::check(int code) const {
  if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE) return;
  // An interrupted statement must never be taken for a damaged index, whatever its code.
  Lane::checkpoint();
  if (code == SQLITE_CANTOPEN) fail_if_out_of_descriptors(sqlite3_system_errno(handle_.get()));
  Fault fault = code == SQLITE_FULL ? Fault::disk_full : Fault::system;
  if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB) fault = Fault::damaged_file;
  fail(fault, "cannot use the search index: {}", sqlite3_errmsg(handle_.get()));
}

void Database::script(const char* statements) {
  check(sqlite3_exec(handle_.get(), statements, nullptr, nullptr, nullptr));
}

void Database::run(const char* statement, std::initializer_list<Value> values,
                   const std::function<void(const Row&)>& take) {
  sqlite3_stmt* prepared = nullptr;
  check(sqlite3_prepare_v2(handle_.get(), statement, -1, &prepared, nullptr));
  const std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)> owned(prepared,
                                                                         sqlite3_finalize);
  int place = 0;
  for (const Value& value : values) {
    ++place;
    if (const auto* number = std::get_if<std::int64_t>(&value)) {
      check(sqlite3_bind_int64(prepared, place, *number));
    } else if (const auto* text = std::get_if<std::string_view>(&value)) {
      check(sqlite3_bind_text64(prepared, place, text->empty() ? "" : text->data(), text->size(),
                                nullptr, SQLITE_UTF8));
    } else {
      const std::string_view bytes = std::get<Blob>(value).bytes;
      check(sqlite3_bind_blob64(prepared, place, bytes.data(), bytes.size(), nullptr));
    }
  }
  int code = 0;
  while ((code = sqlite3_step(prepared)) == SQLITE_ROW) {
    if (take) take(Row(prepared));
  }
  check(code);
}

void Database::cancellably(const std::function<void()>& work) {
  // FTS5 does much between two instructions, so the look is frequent. It costs a few nanoseconds.
  constexpr int instructions_between_looks = 20;
  sqlite3_progress_handler(
      handle_.get(), instructions_between_looks,
      [](void* /*user*/) { return Lane::is_cancelled() ? 1 : 0; }, nullptr);
  const std::unique_ptr<sqlite3, void (*)(sqlite3*)> removal(handle_.get(), [](sqlite3* handle) {
    sqlite3_progress_handler(handle, 0, nullptr, nullptr);
  });
  work();
}

void Database::transaction(const std::function<void()>& work) {
  script("BEGIN IMMEDIATE");
  try {
    work();
    script("COMMIT");
  } catch (...) {
    sqlite3_exec(handle_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

}  // namespace platen::store::sqlite
