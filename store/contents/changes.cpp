#include "store/contents/changes.hpp"

#include "store/contents/tables.hpp"

namespace platen::store {

void carry_out(Editor& editor, const RequestArticles& change) {
  set_unsegmented(editor, change.book_id, true);
}

}  // namespace platen::store
