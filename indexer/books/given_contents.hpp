#pragma once

#include "indexer/books/book_in_progress.hpp"

namespace platen::indexer {

/// Takes the table of contents from the first that has one: the book's TOML file, its METS, or the
/// notes on its pages. Its leaves must be as they will be shown.
void read_given_contents(BookInProgress& work);

}  // namespace platen::indexer
