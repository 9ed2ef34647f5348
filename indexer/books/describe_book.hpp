#pragma once

#include "indexer/books/read_book.hpp"

namespace platen::indexer {

/// Hands over the text of a file, if the book has it. False only if it is there and cannot be read.
using WithText = std::function<bool(const LibraryFile&, const std::function<void(std::string)>&)>;

/// 0 for what no scanner has made.
int plausible_dpi(double dpi);

/// Gives a reading its description, and its leaves their notes, from the files beside the book.
/// `about` is what the book's own file says.
void describe_book(const ReadBookTask& task, const store::Library& library, LiveAccess& access,
                   store::Description about, const WithText& with_text_of, BookReading& reading);

}  // namespace platen::indexer
