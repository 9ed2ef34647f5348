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

/// Ids of books that a list leaves out.
using HiddenBooks = std::set<std::string, std::less<>>;

std::optional<Book> find_book(const Snapshot& now, std::string_view id);
/// The book, or its successor, if that has pages. Throws Fault::not_found or Fault::gone.
Book listed_book(const Snapshot& now, std::string_view id);
std::optional<Book> book_at(const Snapshot& now, std::string_view path);
/// The books that are not withdrawn, in natural order, from the first after the path `after`.
void each_book(const Snapshot& now, const Snapshot::Visit<Book>& visit,
               std::optional<std::string_view> after = {});
/// Likewise the books in and below a folder.
void each_book_in(const Snapshot& now, std::string_view folder, const Snapshot::Visit<Book>& visit);
/// The books of `each_book`.
std::vector<std::string> shelved_book_ids(const Snapshot& now);
std::vector<std::string> withdrawn_book_ids(const Snapshot& now);
/// The books that are not open, with their `access`, in the order of their ids.
void each_restricted_book(
    const Snapshot& now,
    const std::function<void(std::string_view id, std::string_view access)>& visit);
/// Whether the indexes of books say what the record does.
bool is_indexed_rightly(const Snapshot& now, const Book& book);

CatalogueState catalogue_state_of(const Snapshot& now);

void put(Editor& editor, const Book& book);
void erase(Editor& editor, const Book& book);
void put(Editor& editor, const CatalogueState& state);

}  // namespace platen::store
