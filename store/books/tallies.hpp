#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/books/records.hpp"
#include "store/database/editor.hpp"

// What follows from every change to a book: its counts, its revision, and the need to seal its
// pack. A pack is the folder of files that Platen has made for a book, and to seal it is to write
// its manifest again.
namespace platen::store {

TableList tally_tables();

constexpr std::string_view library_tally = "library";

/// The counts for a book's id, or for the whole library if `id` is `library_tally`.
Tally tally_of(const Snapshot& now, std::string_view id);
std::optional<Seal> seal_of(const Snapshot& now, std::string_view book_id);
bool is_unsealed(const Snapshot& now, std::string_view book_id);
/// When the pack's manifest is to be written, or nothing if it is up to date. The time lies in the
/// future only if the manifest lacks nothing but people's edits.
std::optional<Moment> seal_due_at(const Snapshot& now, std::string_view book_id);
std::vector<std::string> unsealed_books(const Snapshot& now);

/// Lets `adjust` alter the book's tally and the library's, and gives both a new revision.
void recount(Editor& editor, const std::string& book_id, const std::function<void(Tally&)>& adjust);
/// Gives the library's tally a new revision, for a change that concerns no book.
void advance_library_revision(Editor& editor);
/// Notes that the pack's manifest is out of date.
void queue_sealing(Editor& editor, const std::string& book_id);
/// Gives the book a new revision and queues its sealing. Use it for a change that alters no count.
void mark_unsealed(Editor& editor, const std::string& book_id);
void put(Editor& editor, const std::string& book_id, const Seal& seal);
void mark_sealed(Editor& editor, const std::string& book_id);

}  // namespace platen::store
