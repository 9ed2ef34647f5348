#include "store/review/changes.hpp"

#include <algorithm>

#include "store/books/tables.hpp"
#include "store/contents/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/review/tables.hpp"
#include "support/error.hpp"

namespace platen::store {
namespace {

constexpr std::size_t most_corrections = 5000;

/// Applies a patch, and leaves in it the values that undo it.
class Swapper {
 public:
  Swapper(Editor& editor, const std::string& book_id)
      : editor_(&editor), book_(listed_book(editor, book_id)) {}

  void operator()(PagePatch& patch) const {
    Page page = listed_page(*editor_, patch.page_id);
    const PageDecisions before = page.decided;
    for (const PageField field : patch.fields) swap_field(field, page.decided, patch.values);
    if (page.decided != before) editor_->advance(page.revision);
    put(*editor_, page);
  }

  void operator()(LinePatch& patch) const {
    Page page = listed_page(*editor_, patch.page_id);
    std::vector<iiif::Correction>& all = page.corrections;
    const std::vector<iiif::Correction> before = all;
    const auto kept = std::ranges::find_if(
        all, [&](const auto& each) { return each.is_of_same_line(patch.correction); });
    const bool was_corrected = kept != all.end();
    if (was_corrected) {
      std::swap(*kept, patch.correction);
      if (!patch.is_corrected) all.erase(kept);
    } else if (patch.is_corrected) {
      if (all.size() >= most_corrections)
        fail(Fault::conflict, "A page can have {} corrected lines.", most_corrections);
      all.push_back(patch.correction);
      patch.correction.text.clear();
    }
    patch.is_corrected = was_corrected;
    if (all != before) editor_->advance(page.revision);
    put(*editor_, page);
  }

  void operator()(ArticlePatch& patch) const {
    Contents contents = contents_of(*editor_, book_.id);
    if (patch.number == 0) {
      patch.number = static_cast<std::uint32_t>(contents.starts.size() + 1);
      contents.starts.push_back({patch.number,
                                 {.place = patch.values.place.value_or(Place{}),
                                  .title = patch.values.title.value_or("")}});
    }
    if (patch.number > contents.starts.size())
      fail(Fault::not_found, "The book has no article {}.", patch.number);
    ArticleStart& start = contents.starts[patch.number - 1];
    const ArticleDecisions before = start.decided;
    for (const ArticleField field : patch.fields) swap_field(field, start.decided, patch.values);
    if (start.decided != before) editor_->advance(start.revision);
    for (const ArticleStart& other : contents.starts) {
      // Given entries have areas, and not a line of their own.
      if (start.found.given || other.found.given) continue;
      if (&other != &start && start.is_listed() && other.is_listed() &&
          other.kind() == start.kind() && other.place().is_same_line(start.place()))
        fail(Fault::conflict, "\"{}\" starts at that line.", other.title());
    }
    put(*editor_, book_.id, contents);
  }

  void operator()(SignOffPatch& patch) {
    std::swap(book_.signed_off_at, patch.time);
    put(*editor_, book_);
  }

 private:
  Editor* editor_;
  Book book_;
};

void require_seen(const Editor& editor, const std::string& book_id, const RevisionSeen& seen) {
  if (!seen.page_id.empty()) {
    require_revision(seen.revision, listed_page(editor, seen.page_id).revision, "The page");
  } else if (seen.start == 0) {
    require_revision(seen.revision, review_revision(editor, book_id), "The book's review");
  } else if (const Contents now = contents_of(editor, book_id); seen.start <= now.starts.size()) {
    require_revision(seen.revision, now.starts[seen.start - 1].revision, "The article");
  }
}

/// Applies what the decision has done, and works out how to undo it.
void make(Editor& editor, const std::string& book_id, Decision& decision) {
  editor.effects().edited_pages.emplace();
  Swapper swapper(editor, book_id);
  for (Patch& patch : decision.done) {
    Patch& inverse = *decision.undoing.insert(decision.undoing.begin(), patch);
    std::visit(swapper, inverse);
    if (auto* start = std::get_if<ArticlePatch>(&patch))
      start->number = std::get<ArticlePatch>(inverse).number;
  }
  decision.number = review_revision(editor, book_id);
  decision.time = editor.time();
  decision.author = editor.provenance().author;
}

}  // namespace

void carry_out(Editor& editor, const Decide& change) {
  require_seen(editor, change.book_id, change.seen);
  Decision decision{.summary = change.summary, .done = change.patches};
  make(editor, change.book_id, decision);
  if (std::ranges::is_permutation(decision.done, decision.undoing)) return;
  put(editor, change.book_id, decision);
  editor.effects().result = decision.number;
}

void carry_out(Editor& editor, const UndoDecision& change) {
  auto undone = find_decision(editor, change.book_id, change.number);
  if (!undone) fail(Fault::not_found, "The book has no decision {}.", change.number);
  require_seen(editor, change.book_id, change.seen);
  if (undone->undone_by != 0)
    fail(Fault::conflict, "Decision {} has been undone already.", change.number);
  Decision decision{
      .summary = "Undone: " + undone->summary, .done = undone->undoing, .undoes = undone->number};
  make(editor, change.book_id, decision);
  if (decision.undoing != undone->done)
    fail(Fault::conflict,
         "A later decision has changed the same thing as decision {}: undo that first.",
         change.number);
  undone->undone_by = decision.number;
  put(editor, change.book_id, *undone);
  put(editor, change.book_id, decision);
  editor.effects().result = decision.number;
  // What the decision held back may now be found again.
  set_unsegmented(editor, change.book_id, true);
}

}  // namespace platen::store
