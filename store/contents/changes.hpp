#pragma once

#include <string>

#include "store/database/editor.hpp"

namespace platen::store {

/// Has the articles of a book found again.
struct RequestArticles {
  std::string book_id;
};

void carry_out(Editor& editor, const RequestArticles& change);

}  // namespace platen::store
