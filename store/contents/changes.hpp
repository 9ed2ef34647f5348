#pragma once

#include <string>

#include "store/database/editor.hpp"

namespace platen::store {

/// Asks the indexer to find a book's articles again.
struct RequestArticles {
  std::string book_id;
};

void carry_out(Editor& editor, const RequestArticles& change);

}  // namespace platen::store
