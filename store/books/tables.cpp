#include "store/books/tables.hpp"

#include <algorithm>

#include "store/books/fields.hpp"
#include "store/books/tallies.hpp"
#include "store/database/keys.hpp"
#include "store/encoding/packing.hpp"
#include "support/text/natural_order.hpp"
#include "support/text/strings.hpp"

namespace platen::store {

PLATEN_ENCODED(Book);
PLATEN_ENCODED(CatalogueState);

namespace {

/// Id: Book.
constexpr RecordTable<Book> books_table{"books", "a book"};
/// `shelf_key`: the id of a book that is not withdrawn.
constexpr IndexTable shelf_table{"shelf"};
/// The id of a book that is not open: its `access`.
constexpr IndexTable restricted_table{"restricted"};
/// The `path_key` of a collection, and the id of one of its books that does not lie below it.
constexpr IndexTable members_table{"outlying_members"};
/// It has one record, under `state_key`.
constexpr RecordTable<CatalogueState> state_table{"state", "the catalogue's state"};

constexpr std::string_view state_key = "state";
constexpr std::size_t longest_sort_key = 400;

/// In natural order, and within LMDB's limit on the length of a key.
std::string shelf_key(std::string_view path) {
  return natural_key(path).substr(0, longest_sort_key) + '\0' + path_key(path);
}

void index_memberships(Editor& editor, const Book& book, bool is_added) {
  if (!book.source.collections) return;
  for (const std::string& path : *book.source.collections) {
    if (!book.source.path.starts_with(path + '/'))
      editor.link(members_table, path_key(path) + book.id, "", is_added);
  }
}

}  // namespace

TableList book_tables() {
  return {&books_table, &shelf_table, &restricted_table, &members_table, &state_table};
}

std::optional<Book> find_book(const Snapshot& now, std::string_view id) {
  return now.get(books_table, id);
}

Book listed_book(const Snapshot& now, std::string_view id) {
  auto found = find_book(now, id);
  while (found && !found->successor.empty()) found = find_book(now, found->successor);
  if (!found || found->added_at == 0)
    fail(Fault::not_found, "There is no book \"{}\".", printable(id));
  if (!found->divided_into.empty()) {
    fail(Fault::gone, "The book {} has been divided into the books of the collection {}.", id,
         found->divided_into);
  }
  if (tally_of(now, found->id).pages == 0) fail(Fault::gone, "The book {} has been withdrawn.", id);
  return std::move(*found);
}

std::optional<Book> book_at(const Snapshot& now, std::string_view path) {
  const auto id = now.get(shelf_table, shelf_key(path));
  return id ? find_book(now, *id) : std::nullopt;
}

void each_book(const Snapshot& now, const Snapshot::Visit<Book>& visit,
               std::optional<std::string_view> after) {
  const auto offer = [&](std::string_view, std::string_view id) {
    return visit(now.get_indexed(books_table, id));
  };
  now.scan(shelf_table, {}, offer, after ? shelf_key(*after) : "");
}

void each_book_in(const Snapshot& now, std::string_view folder,
                  const Snapshot::Visit<Book>& visit) {
  const std::string inside = folder.empty() ? "" : std::string(folder) + '/';
  if (const auto own = folder.empty() ? std::nullopt : book_at(now, folder); own && !visit(*own))
    return;
  now.scan(shelf_table, natural_key(inside).substr(0, longest_sort_key),
           [&](std::string_view, std::string_view id) {
             const Book book = now.get_indexed(books_table, id);
             return !book.source.path.starts_with(inside) || visit(book);
           });
}

void each_book_of_collection(const Snapshot& now, std::string_view path,
                             const Snapshot::Visit<Book>& visit) {
  bool goes_on = true;
  each_book_in(now, path, [&](const Book& book) {
    const bool is_member =
        path.empty() ||
        (book.source.path != path && std::ranges::count(book.source.collection_paths(), path) > 0);
    return goes_on = !is_member || visit(book);
  });
  if (!goes_on) return;
  const std::string prefix = path_key(path);
  now.scan(members_table, prefix, [&](std::string_view key, std::string_view) {
    return visit(now.get_indexed(books_table, key.substr(prefix.size())));
  });
}

std::vector<std::string> shelved_book_ids(const Snapshot& now) {
  std::vector<std::string> ids;
  now.scan(shelf_table, {}, [&](std::string_view, std::string_view id) {
    ids.emplace_back(id);
    return true;
  });
  return ids;
}

std::vector<std::string> withdrawn_book_ids(const Snapshot& now) {
  std::vector<std::string> shelved = shelved_book_ids(now);
  std::ranges::sort(shelved);
  std::vector<std::string> ids;
  std::ranges::set_difference(now.keys(books_table), shelved, std::back_inserter(ids));
  return ids;
}

void each_restricted_book(const Snapshot& now,
                          const std::function<void(std::string_view, std::string_view)>& visit) {
  now.scan(restricted_table, {}, [&](std::string_view id, std::string_view access) {
    visit(id, access);
    return true;
  });
}

bool is_indexed_rightly(const Snapshot& now, const Book& book) {
  const Description& about = book.source.description;
  const std::string_view access = now.get(restricted_table, book.id).value_or("");
  const bool is_shelved = now.get(shelf_table, shelf_key(book.source.path)) == book.id;
  return is_shelved == (book.withdrawn_at == 0) &&
         (about.is_open() ? access.empty() : access == about.access);
}

CatalogueState catalogue_state_of(const Snapshot& now) {
  return now.get(state_table, state_key).value_or(CatalogueState{});
}

void put(Editor& editor, const Book& book) {
  const auto before = find_book(editor, book.id);
  if (before == book) return;
  if (before) editor.link(shelf_table, shelf_key(before->source.path), book.id, false);
  editor.link(shelf_table, shelf_key(book.source.path), book.id, book.withdrawn_at == 0);
  if (before) index_memberships(editor, *before, false);
  index_memberships(editor, book, book.withdrawn_at == 0);
  editor.write(books_table, book.id, book);
  const Description& about = book.source.description;
  if (about.is_open()) {
    editor.remove(restricted_table, book.id);
  } else {
    editor.write(restricted_table, book.id, about.access);
  }
  if (book.added_at != 0) mark_unsealed(editor, book.id);
}

void erase(Editor& editor, const Book& book) {
  editor.link(shelf_table, shelf_key(book.source.path), book.id, false);
  index_memberships(editor, book, false);
  editor.remove(books_table, book.id);
  editor.remove(restricted_table, book.id);
}

void put(Editor& editor, const CatalogueState& state) {
  editor.write(state_table, state_key, state);
}

}  // namespace platen::store
