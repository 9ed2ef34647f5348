#pragma once

#include <span>
#include <vector>

#include "indexer/books/book_files.hpp"
#include "store/pages/leaf.hpp"

// Which files may hold which page's text, told by their names. Their content decides later.
namespace platen::indexer {

bool may_hold_text(std::string_view path);

/// A sub-folder without images, such as ocr/, may hold the text of the folder above.
void offer_texts_above(const Folder& folder, Folder& above);

/// Gives each of the folder's books the text files that are named after it or after its images.
void add_text_files(const Folder& folder, std::vector<BookFiles>& found_books);

/// Gives each leaf the files that may hold its text. `members` are the text files in the book's
/// ZIP.
void attach_text_sources(const BookFiles& book_files, std::span<const store::TextSource> members,
                         std::span<const store::PageSource> all_scans,
                         std::vector<store::Leaf>& leaves);

/// How names are compared: without folder and extension, in one letter case and one form.
std::string stem_key(std::string_view path);

}  // namespace platen::indexer
