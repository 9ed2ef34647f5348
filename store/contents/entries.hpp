#pragma once

#include <span>
#include <string>
#include <vector>

#include "store/contents/records.hpp"
#include "store/pages/records.hpp"

namespace platen::store {

/// An Area, with its page's place among the book's pages.
struct PlacedArea {
  std::size_t page = 0;
  PageBox box;  ///< Empty for the whole page.
};

/// An issue, article or advertisement in a book's table of contents: where it starts,
/// and the pages that it covers. It points into the starts that it was made from.
struct ContentsEntry {
  const ArticleStart* start = nullptr;
  /// The start of what follows. Null at the end of the book, and for a given entry.
  const ArticleStart* end = nullptr;
  const ArticleStart* issue = nullptr;   ///< The issue that an article is in, if any.
  const ArticleStart* parent = nullptr;  ///< The entry that it lies directly in, if any.
  int depth = 0;                         ///< The number of entries that it lies in.
  std::size_t first_page = 0;
  std::size_t last_page = 0;
  /// In reading order, if the book's files give the entry. Any other entry runs up to `end`.
  std::vector<PlacedArea> areas;

  [[nodiscard]] bool is_given() const { return !areas.empty(); }
};

/// A book's table of contents, in reading order or as its files give it. It leaves out starts that
/// are not listed, and starts on pages that the book no longer has.
std::vector<ContentsEntry> table_of_contents(std::span<const ArticleStart> starts,
                                             std::span<const Page> pages);

/// Lists a start again that only an earlier run has found, so that a citation of it still works.
void recall(std::vector<ArticleStart>& starts, std::int64_t number);

/// Whether a page of this type is a colour chart or the like, which belongs to no article even if
/// the book's files say so.
bool is_target(std::string_view page_type);

/// Whether a page of this type belongs to the article that runs across it.
bool belongs_to_articles(std::string_view page_type);

/// The article's public id, in the form `BOOK-NUMBER`.
std::string article_id(std::string_view book_id, const ArticleStart& start);

}  // namespace platen::store
