#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "store/database/editor.hpp"
#include "store/pages/records.hpp"

namespace platen::store {

TableList page_tables();

std::optional<Page> find_page(const Snapshot& now, std::string_view id);
/// Finds a page, or the page that has replaced it. Throws Fault::not_found, or Fault::gone if the
/// page is withdrawn.
Page listed_page(const Snapshot& now, std::string_view id);
/// `source` is a PageSource's text.
std::optional<Page> page_at(const Snapshot& now, std::string_view source);
/// The page of which this source is another form.
std::optional<Page> page_with_form(const Snapshot& now, std::string_view source);
/// A book's pages in order, from the page with the index `first`.
std::vector<Page> pages_of(const Snapshot& now, std::string_view book_id,
                           std::size_t most = SIZE_MAX, std::uint32_t first = 0);
std::vector<Page> withdrawn_pages_of(const Snapshot& now, std::string_view book_id);
std::vector<Page> pages_like(const Snapshot& now, std::string_view fingerprint, std::size_t most);
std::vector<Page> withdrawn_pages_like(const Snapshot& now, std::string_view fingerprint,
                                       std::size_t most = SIZE_MAX);

/// Stores a page, and keeps the indexes and the tallies in step.
void put(Editor& editor, const Page& page);

}  // namespace platen::store
