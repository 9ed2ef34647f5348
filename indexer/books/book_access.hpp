#pragma once

#include "indexer/books/book_in_progress.hpp"

namespace platen::indexer {

/// What describing a book has shown about its access.
struct AccessFindings {
  std::string broken_toml;  ///< One of its own that cannot be read.
  bool is_lent = false;     ///< The Internet Archive only lends it.
  bool is_meta_broken = false;
};

/// Makes the book as closed as the strictest of the files that have a say in any of its forms.
void take_access(BookInProgress& work, const AccessFindings& found);

}  // namespace platen::indexer
