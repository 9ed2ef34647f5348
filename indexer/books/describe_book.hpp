#pragma once

#include "indexer/books/read_book.hpp"

namespace platen::indexer {

/// Hands over the text of a file, if the book has it. False only if it is there and cannot be read.
using WithText = std::function<bool(const LibraryFile&, const std::function<void(std::string)>&)>;

/// The resolution as a whole number, or 0 if no scanner could have it.
int plausible_dpi(double dpi);

/// Fills in the reading's description, and its leaves' labels and types, from the files beside the
/// book. `about` is what is embedded in the book's own file.
void describe_book(const ReadBookTask& task, const store::Library& library, LiveAccess& access,
                   store::Description about, const WithText& with_text_of, BookReading& reading);

}  // namespace platen::indexer
