#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/books/records.hpp"
#include "store/database/editor.hpp"

// What follows from every alteration of a book: its counts, its revision, and the need to seal its
// pack, which is to write the pack's manifest again.
namespace platen::store {

TableList tally_tables();

constexpr std::string_view library_tally = "library";

/// Of a book, or of `library_tally`.
Tally tally_of(const Snapshot& now, std::string_view id);
std::optional<Seal> seal_of(const Snapshot& now, std::string_view book_id);
bool is_unsealed(const Snapshot& now, std::string_view book_id);
/// When the manifest is to be written. That is later only if it lacks nothing but people's edits.
/// Nothing if it is up to date.
std::optional<Moment> seal_due_at(const Snapshot& now, std::string_view book_id);
std::vector<std::string> unsealed_books(const Snapshot& now);

/// Lets `adjust` alter the book's tally and the library's, and gives both a new revision.
void recount(Editor& editor, const std::string& book_id, const std::function<void(Tally&)>& adjust);
/// Says that the pack's manifest is out of date.
void queue_sealing(Editor& editor, const std::string& book_id);
/// Both of these, for an alteration that changes no count.
void mark_unsealed(Editor& editor, const std::string& book_id);
void put(Editor& editor, const std::string& book_id, const Seal& seal);
void mark_sealed(Editor& editor, const std::string& book_id);

}  // namespace platen::store
