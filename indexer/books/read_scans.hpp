#pragma once

#include "indexer/books/book_in_progress.hpp"

namespace platen::indexer {

/// Makes a leaf for each page from its master's headers, or takes the known one if that file is
/// unchanged or has become unreadable.
void read_scans(BookInProgress& work);

/// The resolution as a whole number, or 0 if no scanner could have it.
int plausible_dpi(double dpi);

}  // namespace platen::indexer
