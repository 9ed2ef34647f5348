#include "store/shelving/format_1_hand_over.hpp"

#include "store/books/tables.hpp"
#include "store/contents/tables.hpp"
#include "store/illustrations/merge.hpp"
#include "store/illustrations/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/review/tables.hpp"

namespace platen::store {
namespace {

void copy_decisions(Editor& editor, const Page& page) {
  auto heir = find_page(editor, page.successor);
  if (!heir) return;
  if (heir->decided == PageDecisions{}) heir->decided = page.decided;
  if (heir->corrections.empty()) heir->corrections = page.corrections;
  put(editor, *heir);
  auto partner = find_page(editor, page.decided.spread_with.value_or(""));
  if (partner && partner->is_withdrawn())
    partner = find_page(editor, partner->successor).value_or(*partner);
  if (partner && partner->decided.spread_with == page.id) {
    partner->decided.spread_with = heir->id;
    put(editor, *partner);
    heir->decided.spread_with = partner->id;
    put(editor, *heir);
  }
  Contents contents = contents_of(editor, heir->book_id);
  if (contents.starts.empty()) return;
  for (ArticleStart& start : contents.starts) {
    if (start.found.place.page_id == page.id) start.found.place.page_id = heir->id;
    if (start.decided.place && start.decided.place->page_id == page.id)
      start.decided.place->page_id = heir->id;
  }
  put(editor, heir->book_id, contents);
}

void copy_decisions(Editor& editor, const Book& book) {
  auto heir = find_book(editor, book.successor);
  if (!heir || !decisions_of(editor, heir->id, 1).empty()) return;
  const Contents contents = contents_of(editor, book.id);
  if (!contents.starts.empty())
    put(editor, heir->id, Contents{contents.starts, {contents.run.options}});
  for (const Decision& decision : decisions_of(editor, book.id, SIZE_MAX))
    put(editor, heir->id, decision);
  heir->signed_off_at = book.signed_off_at;
  put(editor, *heir);
}

}  // namespace

void hand_over_as_format_1_did(Editor& editor, const ShelveBooks& change) {
  for (const auto& withdrawn : change.withdrawn) {
    if (const auto book = find_book(editor, withdrawn.id)) copy_decisions(editor, *book);
  }
  for (const auto& [id, successor] : change.successors) {
    auto page = find_page(editor, id);
    if (!page || !page->is_withdrawn()) continue;
    page->successor = successor;
    copy_decisions(editor, *page);
    PageIllustrations records = illustrations_of(editor, id);
    if (const auto heir = records.all.empty() ? std::nullopt : find_page(editor, successor)) {
      PageIllustrations inherited = illustrations_of(editor, successor);
      hand_over(records, inherited);
      put(editor, *heir, inherited);
    }
    put(editor, *page, records);
  }
}

}  // namespace platen::store
