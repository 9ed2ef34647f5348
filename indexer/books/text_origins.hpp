#pragma once

#include "indexer/books/book_in_progress.hpp"

namespace platen::indexer {

/// For an audit: tells from the start of each text file where the pages will get their text, and
/// which of those files hold none.
void note_text_origins(BookInProgress& work);

}  // namespace platen::indexer
