#pragma once

#include <span>
#include <string>
#include <vector>

#include "store/contents/records.hpp"
#include "store/pages/records.hpp"

namespace platen::store {

/// A listed mark, and where it runs to. It points into what it was made from.
struct Entry {
  const Mark* mark = nullptr;
  const Mark* end = nullptr;    ///< Null at the end of the book.
  const Mark* issue = nullptr;  ///< The one that a work is in.
  std::size_t first_page = 0;
  std::size_t last_page = 0;
};

/// In reading order. Marks on pages that the book no longer has are left out.
std::vector<Entry> table_of(std::span<const Mark> marks, std::span<const Page> pages);

/// Lists a mark that only an earlier run has found, for somebody who has cited it.
void recall(std::vector<Mark>& marks, std::int64_t number);

/// Whether a page of this type belongs to the work that runs across it.
bool belongs_to_works(std::string_view page_type);

/// `BOOK-NUMBER`.
std::string article_id(std::string_view book_id, const Mark& mark);

}  // namespace platen::store
