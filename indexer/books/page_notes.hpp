#pragma once

#include "indexer/books/book_in_progress.hpp"

// What the files beside a book say about its single pages. While such a file cannot be read, the
// pages stay as the catalogue has them, so that those which it has left out stay out.
namespace platen::indexer {

/// Applies what the scanning has recorded: the Internet Archive's scandata and HathiTrust's
/// meta.yml.
void apply_scanning_notes(BookInProgress& work);

/// Applies pages.csv. The book must have been described, since a recto's side depends on its
/// direction.
void apply_page_list(BookInProgress& work);

}  // namespace platen::indexer
