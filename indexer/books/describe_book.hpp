#pragma once

#include "indexer/books/book_in_progress.hpp"

namespace platen::indexer {

/// Gives the book its description, each field from the first source that has it, and its access.
/// While a file cannot be read, the fields that came from it stay as the catalogue has them.
void describe_book(BookInProgress& work);

}  // namespace platen::indexer
