#include "store/sealing/changes.hpp"

#include "store/books/tallies.hpp"
#include "store/contents/tables.hpp"

namespace platen::store {

void carry_out(Editor& editor, const SealPack& change) {
  put(editor, change.book_id, change.seal);
  if (tally_of(editor, change.book_id).revision != change.revision) return;
  mark_sealed(editor, change.book_id);
  if (contents_of(editor, change.book_id).run.manifest_sha256 != change.seal.manifest_sha256)
    set_unsegmented(editor, change.book_id, true);
}

void carry_out(Editor& editor, const UnsealPack& change) {
  auto seal = seal_of(editor, change.book_id);
  if (!seal) return;
  seal->is_broken = true;
  put(editor, change.book_id, *seal);
  mark_unsealed(editor, change.book_id);
}

}  // namespace platen::store
