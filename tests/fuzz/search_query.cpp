// What a reader types: SQLite takes the expression that is made of it.

#include <sqlite3.h>

#include "store/search/indexed_page.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  static sqlite3* const database = [] {
    sqlite3* opened = nullptr;
    sqlite3_open(":memory:", &opened);
    sqlite3_exec(opened, "CREATE VIRTUAL TABLE pages USING fts5(terms, tokenize = ascii)", nullptr,
                 nullptr, nullptr);
    return opened;
  }();
  const store::Query query(input);
  if (query.parts.empty()) return;
  sqlite3_stmt* statement = nullptr;
  sqlite3_prepare_v2(database, "SELECT 1 FROM pages WHERE pages MATCH ?", -1, &statement, nullptr);
  const std::string expression = query.expression("");
  sqlite3_bind_text(statement, 1, expression.data(), static_cast<int>(expression.size()), nullptr);
  require(sqlite3_step(statement) == SQLITE_DONE);
  sqlite3_finalize(statement);

  iiif::PageText page{{100, 100}};
  page.blocks.emplace_back().lines.push_back(
      {{0, 0, 90, 10}, {{std::string(input), {0, 0, 90, 10}}}});
  std::ignore = store::IndexedPage::of(page).hits_for(query);
}
