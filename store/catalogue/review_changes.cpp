#include <algorithm>
#include <set>

#include "store/catalogue/editor.hpp"
#include "store/contents/merge.hpp"
#include "store/contents/table.hpp"
#include "support/error.hpp"

namespace platen::store {
namespace {

constexpr std::size_t most_corrections = 5000;

class Swapper {
 public:
  Swapper(Editor& editor, const std::string& book_id)
      : editor_(&editor), book_(editor.listed_book(book_id)) {}

  void operator()(PagePatch& patch) const {
    Page page = editor_->listed_page(patch.page_id);
    const PageDecisions before = page.decided;
    for (const PageField field : patch.fields) swap_field(field, page.decided, patch.values);
    if (page.decided != before) ++page.revision;
    editor_->put(page);
  }

  void operator()(LinePatch& patch) const {
    Page page = editor_->listed_page(patch.page_id);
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
    if (all != before) ++page.revision;
    editor_->put(page);
  }

  void operator()(MarkPatch& patch) const {
    Contents contents = editor_->contents_of(book_.id);
    if (patch.number == 0) {
      patch.number = static_cast<std::uint32_t>(contents.marks.size() + 1);
      contents.marks.push_back({patch.number,
                                {.place = patch.values.place.value_or(Place{}),
                                 .title = patch.values.title.value_or("")}});
    }
    if (patch.number > contents.marks.size())
      fail(Fault::not_found, "The book has no article {}.", patch.number);
    Mark& mark = contents.marks[patch.number - 1];
    const MarkDecisions before = mark.decided;
    for (const MarkField field : patch.fields) swap_field(field, mark.decided, patch.values);
    if (mark.decided != before) ++mark.revision;
    for (const Mark& other : contents.marks) {
      if (&other != &mark && mark.is_listed() && other.is_listed() && other.kind() == mark.kind() &&
          other.place().is_same_line(mark.place()))
        fail(Fault::conflict, "\"{}\" starts at that line.", other.title());
    }
    editor_->put(book_.id, contents);
  }

  void operator()(SignOffPatch& patch) {
    std::swap(book_.signed_off_at, patch.time);
    editor_->put(book_);
  }

 private:
  Editor* editor_;
  Book book_;
};

/// With the pages that they pass over.
std::set<std::string> pages_of_verified_works(const Editor& editor, const std::string& book_id) {
  const Contents contents = editor.contents_of(book_id);
  const std::vector<Page> pages = editor.pages_of(book_id);
  std::set<std::string> ids;
  for (const Entry& entry : table_of(contents.marks, pages)) {
    if (!entry.mark->decided.is_verified || entry.mark->kind() == BoundaryKind::issue) continue;
    for (std::size_t i = entry.first_page; i < pages.size(); ++i) {
      const bool is_end = entry.end != nullptr && entry.end->place().page_id == pages[i].id;
      if (!is_end || i <= entry.last_page) ids.insert(pages[i].id);
      if (is_end) break;
    }
  }
  return ids;
}

void require_seen(const Editor& editor, const std::string& book_id, const RevisionSeen& seen) {
  if (!seen.page_id.empty()) {
    require_revision(seen.revision, editor.listed_page(seen.page_id).revision, "The page");
  } else if (seen.mark == 0) {
    require_revision(seen.revision, editor.review_revision(book_id), "The book's review");
  } else if (const Contents now = editor.contents_of(book_id); seen.mark <= now.marks.size()) {
    require_revision(seen.revision, now.marks[seen.mark - 1].revision, "The article");
  }
}

/// Applies what the decision has done, and works out how to undo it.
void make(Editor& editor, const std::string& book_id, Decision& decision) {
  editor.begin_edit();
  Swapper swapper(editor, book_id);
  for (Patch& patch : decision.done) {
    Patch& inverse = *decision.undoing.insert(decision.undoing.begin(), patch);
    std::visit(swapper, inverse);
    if (auto* mark = std::get_if<MarkPatch>(&patch))
      mark->number = std::get<MarkPatch>(inverse).number;
  }
  decision.number = editor.review_revision(book_id);
  decision.time = editor.time();
}

}  // namespace

void swap_field(PageField field, PageDecisions& a, PageDecisions& b) {
  switch (field) {
    case PageField::type: std::swap(a.type, b.type); break;
    case PageField::number: std::swap(a.number, b.number); break;
    case PageField::is_spread: std::swap(a.is_spread, b.is_spread); break;
    case PageField::spread_with: std::swap(a.spread_with, b.spread_with); break;
    case PageField::cut: std::swap(a.cut, b.cut); break;
    case PageField::needs_transcription:
      std::swap(a.needs_transcription, b.needs_transcription);
      break;
    case PageField::is_verified: std::swap(a.is_verified, b.is_verified); break;
  }
}

void swap_field(MarkField field, MarkDecisions& a, MarkDecisions& b) {
  switch (field) {
    case MarkField::place: std::swap(a.place, b.place); break;
    case MarkField::title: std::swap(a.title, b.title); break;
    case MarkField::is_shown: std::swap(a.is_shown, b.is_shown); break;
    case MarkField::is_verified: std::swap(a.is_verified, b.is_verified); break;
  }
}

void require_revision(std::uint64_t seen, std::uint64_t current, std::string_view subject) {
  if (seen == 0 || seen == current) return;
  fail(Fault::stale, "{} has been changed meanwhile: it is at revision {}, not {}.", subject,
       current, seen);
}

std::string_view page_of(const Patch& patch) {
  if (const auto* page = std::get_if<PagePatch>(&patch)) return page->page_id;
  if (const auto* line = std::get_if<LinePatch>(&patch)) return line->page_id;
  return {};
}

bool MarkPatch::operator==(const MarkPatch& other) const {
  const auto decided = [](MarkDecisions own) {
    if (own.place && !own.place->box.empty()) own.place = Place{own.place->page_id, own.place->box};
    return own;
  };
  return number == other.number && decided(values) == decided(other.values);
}

void carry_out(Editor& editor, const Decide& change) {
  require_seen(editor, change.book_id, change.seen);
  Decision decision{.summary = change.summary, .done = change.patches};
  make(editor, change.book_id, decision);
  if (std::ranges::is_permutation(decision.done, decision.undoing)) return;
  editor.put(change.book_id, decision);
  editor.set_outcome(decision.number);
}

void carry_out(Editor& editor, const UndoDecision& change) {
  auto undone = editor.decision(change.book_id, change.number);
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
  editor.put(change.book_id, *undone);
  editor.put(change.book_id, decision);
  editor.set_outcome(decision.number);
  // What the decision held back may now be found again.
  editor.set_unsegmented(change.book_id, true);
}

void carry_out(Editor& editor, const ProposeFacts& change) {
  const auto first = change.pages.empty() ? std::nullopt : editor.page(change.pages.front().first);
  if (!first || editor.book(first->book_id).value_or(Book{}).signed_off_at != 0) return;
  const std::set<std::string> settled = pages_of_verified_works(editor, first->book_id);
  for (auto [id, facts] : change.pages) {
    auto page = editor.page(id);
    if (!page || page->decided.is_verified) continue;
    // Its type decides whether the work has it.
    if (settled.contains(id) &&
        belongs_to_works(facts.type) != belongs_to_works(page->proposed.type))
      facts.type = page->proposed.type;
    if (std::exchange(page->proposed, facts) != facts) editor.put(*page);
  }
}

void carry_out(Editor& editor, const RequestArticles& change) {
  editor.set_unsegmented(change.book_id, true);
}

void carry_out(Editor& editor, const AcceptArticles& change) {
  Contents contents = editor.contents_of(change.book_id);
  contents.run = change.run;
  contents.run.accepted_at = editor.time();
  if (change.run.problem.empty()) {
    const bool is_signed_off = editor.book(change.book_id).value_or(Book{}).signed_off_at != 0;
    merge_boundaries(contents.marks, change, editor.pages_of(change.book_id), is_signed_off);
  }
  editor.put(change.book_id, contents);
  editor.set_unsegmented(
      change.book_id,
      editor.seal(change.book_id).value_or(Seal{}).manifest_sha256 != change.run.manifest_sha256);
}

}  // namespace platen::store
