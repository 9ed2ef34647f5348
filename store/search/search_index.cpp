#include "store/search/search_index.hpp"

#include <set>

#include <fmt/format.h>

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/pages/tables.hpp"
#include "store/published/text.hpp"
#include "store/search/indexed_page.hpp"
#include "support/error.hpp"
#include "support/io/atomic_file.hpp"
#include "support/io/named_lock.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

using sqlite::Database;
using sqlite::Row;

/// It changes with the tables, and with how text is folded.
constexpr std::int64_t format_version = 1;

// In `book_terms` each term has its book's id before it. So searching a book, even by a prefix,
// never reads what belongs to others. The "ascii" tokeniser only splits at the spaces.
constexpr const char* tables = R"(
  CREATE TABLE books(id TEXT PRIMARY KEY, revision INTEGER) WITHOUT ROWID;
  CREATE TABLE pages(number INTEGER PRIMARY KEY, id TEXT UNIQUE, book TEXT, place INTEGER, sha256 TEXT);
  CREATE INDEX pages_by_book ON pages(book);
  CREATE TABLE contents(number INTEGER PRIMARY KEY, terms TEXT, words BLOB);
  CREATE VIRTUAL TABLE library_terms USING fts5(terms, content='', tokenize='ascii');
  CREATE VIRTUAL TABLE book_terms USING fts5(terms, content='', columnsize=0, tokenize='ascii');
  CREATE VIRTUAL TABLE book_vocabulary USING fts5vocab(book_terms, row);
)";

std::string marked(std::string_view terms, std::string_view book_id) {
  std::string all;
  for (const std::string_view term : split(terms, ' '))
    all.append(book_id).append(term).append(" ");
  return all;
}

void remove_page(Database& database, std::string_view id) {
  std::int64_t number = 0;
  std::string terms;
  std::string book;
  database.run("SELECT number, terms, book FROM pages JOIN contents USING (number) WHERE id = ?",
               {id}, [&](const Row& row) {
                 number = row.number(0);
                 terms = row.bytes(1);
                 book = row.bytes(2);
               });
  if (number == 0) return;
  database.run("INSERT INTO library_terms(library_terms, rowid, terms) VALUES ('delete', ?, ?)",
               {number, terms});
  database.run("INSERT INTO book_terms(book_terms, rowid, terms) VALUES ('delete', ?, ?)",
               {number, marked(terms, book)});
  database.run("DELETE FROM pages WHERE number = ?", {number});
  database.run("DELETE FROM contents WHERE number = ?", {number});
}

}  // namespace

SearchIndex::Connection SearchIndex::connect() {
  const auto lock = NamedLock::take(state_.locks(), "search");
  make_folders(state_.search());
  Database database(file());
  std::int64_t format = 0;
  database.run("PRAGMA user_version", {}, [&](const Row& row) { format = row.number(0); });
  if (format != 0 && format != format_version)
    fail(Fault::damaged_file, "the search index has another format");
  // A power cut may lose the last pages, which are then added again.
  database.script("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
  if (format == 0) {
    database.transaction([&] {
      database.script(tables);
      database.script(fmt::format("PRAGMA user_version = {}", format_version).c_str());
    });
  }
  const std::uint64_t inode = FileStamp::of(file()).value_or(FileStamp{}).inode;
  if (const std::uint64_t before = last_inode_.exchange(inode);
      before != 0 && (before != inode || format == 0))
    was_lost_ = true;
  return {std::move(database), inode};
}

void SearchIndex::use(const std::function<void(Database&)>& work) {
  const std::uint64_t inode = FileStamp::of(file()).value_or(FileStamp{}).inode;
  std::optional<Connection> connection;
  std::unique_lock lock(mutex_);
  std::erase_if(idle_, [&](const Connection& each) { return each.inode != inode; });
  if (!idle_.empty()) {
    connection = std::move(idle_.back());
    idle_.pop_back();
  }
  lock.unlock();
  try {
    if (!connection) connection = connect();
    work(connection->database);
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged_file) throw;
    log::warning(fmt::format("{}; it is made again", error.what()));
    connection.reset();
    const auto removing = NamedLock::take(state_.locks(), "search");
    std::filesystem::remove_all(state_.search());
    was_lost_ = true;
    fail(Fault::busy, "The search index is being made again.");
  }
  lock.lock();
  idle_.push_back(std::move(*connection));
}

void SearchIndex::update(const std::function<void(Database&)>& work) {
  try {
    use(work);
  } catch (const Error& error) {
    if (error.fault() != Fault::busy) throw;
    use(work);
  }
}

bool SearchIndex::has_been_lost() {
  update([](Database&) {});
  return was_lost_.exchange(false);
}

void SearchIndex::copy_to(const std::filesystem::path& folder) {
  make_folders(folder);
  const std::string copy = folder / file().filename();
  update([&](Database& database) { database.run("VACUUM INTO ?", {copy}); });
}

void SearchIndex::put(Database& database, const Page& page) const {
  const std::string sha256 = page.is_withdrawn() ? "" : published_text_key(page);
  bool is_there = false;
  database.run("UPDATE pages SET place = ? WHERE id = ? AND book = ? AND sha256 = ? RETURNING 1",
               {page.index, page.id, page.book_id, sha256}, [&](const Row&) { is_there = true; });
  if (is_there) return;
  remove_page(database, page.id);
  const auto text = sha256.empty() ? std::nullopt : published_text_of(state_, page);
  if (!text) return;
  const IndexedPage indexed = IndexedPage::of(*text);
  std::int64_t number = 0;
  database.run("INSERT INTO pages VALUES (NULL, ?, ?, ?, ?) RETURNING number",
               {page.id, page.book_id, page.index, sha256},
               [&](const Row& row) { number = row.number(0); });
  database.run("INSERT INTO contents VALUES (?, ?, ?)",
               {number, indexed.terms, sqlite::Blob{indexed.words}});
  database.run("INSERT INTO library_terms(rowid, terms) VALUES (?, ?)", {number, indexed.terms});
  database.run("INSERT INTO book_terms(rowid, terms) VALUES (?, ?)",
               {number, marked(indexed.terms, page.book_id)});
}

void SearchIndex::update_page(const std::string& id) {
  update([&](Database& database) {
    database.transaction([&] {
      if (const auto page =
              catalogue_->read([&](const Snapshot& now) { return find_page(now, id); }))
        put(database, *page);
    });
  });
}

void SearchIndex::update_book(const std::string& id) {
  update([&](Database& database) {
    const auto revision = static_cast<std::int64_t>(
        catalogue_->read([&](const Snapshot& now) { return tally_of(now, id).revision; }));
    bool is_current = false;
    database.run("SELECT 1 FROM books WHERE id = ? AND revision = ?", {id, revision},
                 [&](const Row&) { is_current = true; });
    if (is_current) return;
    database.transaction([&] {
      std::set<std::string> gone;
      database.run("SELECT id FROM pages WHERE book = ?", {id},
                   [&](const Row& row) { gone.emplace(row.bytes(0)); });
      for (const Page& page :
           catalogue_->read([&](const Snapshot& now) { return pages_of(now, id); })) {
        if (gone.erase(page.id) > 0 || page.has_text()) put(database, page);
      }
      for (const std::string& page : gone) remove_page(database, page);
      database.run("INSERT OR REPLACE INTO books VALUES (?, ?)", {id, revision});
    });
  });
}

void SearchIndex::follow_switch(const std::string& book_id) {
  const std::uint64_t switches =
      catalogue_->read([](const Snapshot& now) { return catalogue_state_of(now).switches; });
  update_book(book_id);
  catalogue_->apply({NoteSearchable{book_id, switches}});
}

}  // namespace platen::store
