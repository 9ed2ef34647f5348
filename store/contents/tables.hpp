#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "store/contents/records.hpp"
#include "store/database/editor.hpp"

namespace platen::store {

TableList contents_tables();

Contents contents_of(const Snapshot& now, std::string_view book_id);
/// The number that a mark of this book has in `listed_book`; 0 if it never had such a mark.
std::int64_t cited_mark(const Snapshot& now, std::string_view book_id, std::int64_t number);

void put(Editor& editor, const std::string& book_id, Contents contents);
/// Puts the book on the queue of the `articles` step, once all its text has been read, or takes it
/// off.
void set_unsegmented(Editor& editor, const std::string& book_id, bool is_due);

}  // namespace platen::store
