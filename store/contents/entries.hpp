#pragma once

#include <span>
#include <string>
#include <vector>

#include "store/contents/records.hpp"
#include "store/pages/records.hpp"

namespace platen::store {

/// An issue, article or advertisement in a book's table of contents: the mark at which it starts,
/// and the pages that it covers. It points into the marks that it was made from.
struct Entry {
  const Mark* mark = nullptr;
  const Mark* end = nullptr;    ///< The mark at which the entry ends. Null at the end of the book.
  const Mark* issue = nullptr;  ///< The issue that an article is in, if any.
  std::size_t first_page = 0;
  std::size_t last_page = 0;
};

/// A book's table of contents, in reading order. It leaves out marks that are not listed, and marks
/// on pages that the book no longer has.
std::vector<Entry> table_of(std::span<const Mark> marks, std::span<const Page> pages);

/// Lists a mark again that only an earlier run has found, so that a citation of it still works.
void recall(std::vector<Mark>& marks, std::int64_t number);

/// Whether a page of this type belongs to the article that runs across it.
bool belongs_to_works(std::string_view page_type);

/// The article's public id, in the form `BOOK-NUMBER`.
std::string article_id(std::string_view book_id, const Mark& mark);

}  // namespace platen::store
