#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "store/contents/records.hpp"
#include "store/database/editor.hpp"

namespace platen::store {

TableList contents_tables();

Contents contents_of(const Snapshot& now, std::string_view book_id);
/// Translates a start's number to its number in the book that has replaced this one, if any has.
/// Returns 0 if a replaced book never had such a start.
std::int64_t cited_article(const Snapshot& now, std::string_view book_id, std::int64_t number);

void put(Editor& editor, const std::string& book_id, Contents contents);
/// Puts the book on the queue of the `articles` step, once all its text has been read, or takes it
/// off.
void set_unsegmented(Editor& editor, const std::string& book_id, bool is_due);

}  // namespace platen::store
