#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "store/books/records.hpp"
#include "store/database/editor.hpp"

namespace platen::store {

TableList book_tables();

/// The ids of books that a list must leave out, because the reader may not see them.
using HiddenBooks = std::set<std::string, std::less<>>;

std::optional<Book> find_book(const Snapshot& now, std::string_view id);
/// Finds a book, or the book that has replaced it. Throws Fault::not_found if the id is unknown or
/// the book never had pages, and Fault::gone if it has no pages now.
Book listed_book(const Snapshot& now, std::string_view id);
std::optional<Book> book_at(const Snapshot& now, std::string_view path);
/// Visits the books that are not withdrawn, in the natural order of their paths, from the first
/// book after the path `after`.
void each_book(const Snapshot& now, const Snapshot::Visit<Book>& visit,
               std::optional<std::string_view> after = {});
/// Visits the books in and below a folder that are not withdrawn, in natural order.
void each_book_in(const Snapshot& now, std::string_view folder, const Snapshot::Visit<Book>& visit);
/// Visits the books in a collection, at any depth, that are not withdrawn. The empty path stands
/// for the library. Those that lie below the path come first, in natural order.
void each_book_of_collection(const Snapshot& now, std::string_view path,
                             const Snapshot::Visit<Book>& visit);
/// The ids of the books that are not withdrawn, in the natural order of their paths.
std::vector<std::string> shelved_book_ids(const Snapshot& now);
std::vector<std::string> withdrawn_book_ids(const Snapshot& now);
/// Visits the books that are not open, with their `access`, in the order of their ids.
void each_restricted_book(
    const Snapshot& now,
    const std::function<void(std::string_view id, std::string_view access)>& visit);
/// Whether the indexes of books agree with this book's record.
bool is_indexed_rightly(const Snapshot& now, const Book& book);

CatalogueState catalogue_state_of(const Snapshot& now);

void put(Editor& editor, const Book& book);
void erase(Editor& editor, const Book& book);
void put(Editor& editor, const CatalogueState& state);

}  // namespace platen::store
