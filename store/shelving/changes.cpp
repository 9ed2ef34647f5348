#include "store/shelving/changes.hpp"

#include "store/books/tables.hpp"
#include "store/contents/given.hpp"
#include "store/contents/tables.hpp"
#include "store/database/revision.hpp"
#include "store/illustrations/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/review/tables.hpp"
#include "store/shelving/format_1_hand_over.hpp"
#include "store/shelving/shelve.hpp"

namespace platen::store {
namespace {

void inherit(Editor& editor, const InheritedBook& inherited) {
  const std::string& book_id = inherited.seen.book_id;
  require_unchanged(editor, inherited.seen);
  for (const InheritedPage& own : inherited.pages) {
    auto page = find_page(editor, own.id);
    if (!page) fail_as_outdated();
    page->proposed = own.proposed;
    page->decided = own.decided;
    page->corrections = own.corrections;
    page->revision = own.revision;
    put(editor, *page);
  }
  if (inherited.contents) {
    const bool were_given = has_given_contents(contents_of(editor, book_id).starts);
    put(editor, book_id, *inherited.contents);
    if (were_given && !has_given_contents(inherited.contents->starts))
      set_unsegmented(editor, book_id, true);
  }
  for (const Decision& decision : inherited.log) put(editor, book_id, decision);
  auto book = find_book(editor, book_id);
  if (!book) return;
  book->signed_off_at = inherited.signed_off_at.value_or(book->signed_off_at);
  if (inherited.closed_source) {
    book->source = *inherited.closed_source;
    report_problems(editor, *book);
  }
  put(editor, *book);
}

void inherit(Editor& editor, const IllustrationOutcome& inherited) {
  const auto page = find_page(editor, inherited.page_id);
  if (!page) fail_as_outdated();
  require_unchanged(inherited.seen, illustrations_of(editor, page->id).revision);
  put(editor, *page, inherited.records);
}

}  // namespace

void carry_out(Editor& editor, const ShelveBooks& change) {
  shelve_books(editor, change);
  if (editor.provenance().format == 1) {
    hand_over_as_format_1_did(editor, change);
    return;
  }
  set_successors(editor, change);
  for (const IllustrationOutcome& page : outcome_of(change).illustrations) inherit(editor, page);
  for (const InheritedBook& book : outcome_of(change).books) inherit(editor, book);
}

}  // namespace platen::store
