#include "store/books/tallies.hpp"

#include "store/books/fields.hpp"
#include "store/database/keys.hpp"
#include "store/encoding/packing.hpp"

namespace platen::store {

PLATEN_ENCODED(Seal);
PLATEN_ENCODED(Tally);

namespace {

/// Book id, or `library_tally`: Tally.
constexpr RecordTable<Tally> tallies_table{"tallies", "a tally"};
/// Book id: Seal.
constexpr RecordTable<Seal> seals_table{"seals", "a pack"};
/// The id of a book whose manifest is out of date: when it is due, or nothing for at once.
constexpr IndexTable unsealed_table{"unsealed"};

}  // namespace

TableList tally_tables() {
  return {&tallies_table, &seals_table, &unsealed_table};
}

Tally tally_of(const Snapshot& now, std::string_view id) {
  return now.get(tallies_table, id).value_or(Tally{});
}

std::optional<Seal> seal_of(const Snapshot& now, std::string_view book_id) {
  return now.get(seals_table, book_id);
}

bool is_unsealed(const Snapshot& now, std::string_view book_id) {
  return now.get(unsealed_table, book_id).has_value();
}

std::optional<Moment> seal_due_at(const Snapshot& now, std::string_view book_id) {
  const auto time = now.get(unsealed_table, book_id);
  return time ? std::optional(static_cast<Moment>(from_big_endian(*time))) : std::nullopt;
}

std::vector<std::string> unsealed_books(const Snapshot& now) {
  return now.keys(unsealed_table);
}

void recount(Editor& editor, const std::string& book_id,
             const std::function<void(Tally&)>& adjust) {
  for (const std::string_view id : {std::string_view(book_id), library_tally}) {
    Tally sums = tally_of(editor, id);
    adjust(sums);
    ++sums.revision;
    editor.write(tallies_table, id, sums);
  }
}

void advance_library_revision(Editor& editor) {
  Tally sums = tally_of(editor, library_tally);
  ++sums.revision;
  editor.write(tallies_table, library_tally, sums);
}

void queue_sealing(Editor& editor, const std::string& book_id) {
  // Writing a manifest and finding the articles again takes time for every page. With a wait that
  // grows alike, the edits of that time share it, and each costs the same in a book of any size.
  constexpr Moment wait_for_each_page = 60;
  editor.effects().altered_books.insert(book_id);
  if (!editor.effects().edited_pages) {
    editor.write(unsealed_table, book_id);
  } else if (!is_unsealed(editor, book_id)) {
    editor.write(
        unsealed_table, book_id,
        big_endian(editor.time() + (wait_for_each_page * tally_of(editor, book_id).pages)));
  }
}

void mark_unsealed(Editor& editor, const std::string& book_id) {
  recount(editor, book_id, [](Tally&) {});
  queue_sealing(editor, book_id);
}

void put(Editor& editor, const std::string& book_id, const Seal& seal) {
  editor.write(seals_table, book_id, seal);
}

void mark_sealed(Editor& editor, const std::string& book_id) {
  editor.remove(unsealed_table, book_id);
}

}  // namespace platen::store
