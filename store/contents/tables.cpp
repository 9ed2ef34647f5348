#include "store/contents/tables.hpp"

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/contents/fields.hpp"
#include "store/encoding/packing.hpp"
#include "store/jobs/book_queue.hpp"

namespace platen::store {

PLATEN_ENCODED(Contents);

namespace {

/// Book id: Contents.
constexpr RecordTable<Contents> contents_table{"contents", "a book's articles"};

}  // namespace

TableList contents_tables() {
  return {&contents_table};
}

Contents contents_of(const Snapshot& now, std::string_view book_id) {
  return now.get(contents_table, book_id).value_or(Contents{});
}

std::int64_t cited_article(const Snapshot& now, std::string_view book_id, std::int64_t number) {
  for (auto each = find_book(now, book_id); each && !each->successor.empty();
       each = find_book(now, each->successor)) {
    const std::vector<ArticleStart> starts = contents_of(now, each->id).starts;
    if (number < 1 || number > std::ssize(starts)) return 0;
    if (starts[number - 1].successor != 0) number = starts[number - 1].successor;
  }
  return number;
}

void put(Editor& editor, const std::string& book_id, Contents contents) {
  const Contents before = contents_of(editor, book_id);
  // Manifests are cached by the revision of the book's tally.
  if (contents.starts != before.starts) mark_unsealed(editor, book_id);
  contents.revision = before.revision;
  editor.advance(contents.revision);
  editor.write(contents_table, book_id, contents);
}

void set_unsegmented(Editor& editor, const std::string& book_id, bool is_due) {
  const Tally sums = tally_of(editor, book_id);
  set_book_queued(editor, articles_step, book_id,
                  is_due && sums.pages > 0 && sums.left(text_step) == 0);
}

}  // namespace platen::store
