#include "store/review/proposals.hpp"

#include <set>

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/contents/entries.hpp"
#include "store/contents/merge.hpp"
#include "store/contents/tables.hpp"
#include "store/database/revision.hpp"
#include "store/illustrations/single_object.hpp"
#include "store/pages/tables.hpp"
#include "store/review/tables.hpp"

namespace platen::store {
namespace {

/// With the pages that they pass over.
std::set<std::string> pages_of_verified_articles(const Snapshot& now, const std::string& book_id) {
  const Contents contents = contents_of(now, book_id);
  const std::vector<Page> pages = pages_of(now, book_id);
  std::set<std::string> ids;
  for (const ContentsEntry& entry : table_of_contents(contents.starts, pages)) {
    if (!entry.start->decided.is_verified || entry.start->kind() == BoundaryKind::issue ||
        entry.is_given())
      continue;
    for (std::size_t i = entry.first_page; i < pages.size(); ++i) {
      const bool is_end = entry.end != nullptr && entry.end->place().page_id == pages[i].id;
      if (!is_end || i <= entry.last_page) ids.insert(pages[i].id);
      if (is_end) break;
    }
  }
  return ids;
}

bool is_signed_off(const Snapshot& now, const std::string& book_id) {
  return find_book(now, book_id).value_or(Book{}).signed_off_at != 0;
}

}  // namespace

ProposeFacts::Outcome decide_outcome(const Editor& now, const ProposeFacts& change) {
  const auto first =
      change.pages.empty() ? std::nullopt : find_page(now, change.pages.front().first);
  if (!first) return {};
  ProposeFacts::Outcome outcome{review_seen(now, first->book_id)};
  if (is_signed_off(now, first->book_id)) return outcome;
  const std::set<std::string> settled = pages_of_verified_articles(now, first->book_id);
  const bool is_object = is_single_object(now, first->book_id);
  for (auto [id, facts] : change.pages) {
    if (is_object) facts = {};
    const auto page = find_page(now, id);
    if (!page || page->decided.is_verified) continue;
    // Its type decides whether the article has it.
    if (settled.contains(id) &&
        belongs_to_articles(facts.type) != belongs_to_articles(page->proposed.type))
      facts.type = page->proposed.type;
    if (page->proposed != facts) outcome.pages.emplace_back(id, facts);
  }
  return outcome;
}

AcceptArticles::Outcome decide_outcome(const Editor& now, const AcceptArticles& change) {
  AcceptArticles::Outcome outcome{review_seen(now, change.book_id),
                                  contents_of(now, change.book_id).starts};
  if (change.run.problem.empty()) {
    merge_boundaries(outcome.starts, change.found, change.places, pages_of(now, change.book_id),
                     is_signed_off(now, change.book_id));
  }
  return outcome;
}

void carry_out(Editor& editor, const ProposeFacts& change) {
  const auto& [seen, pages] = outcome_of(change);
  if (!seen.book_id.empty()) require_unchanged(editor, seen);
  for (const auto& [id, facts] : pages) {
    auto page = find_page(editor, id);
    if (!page) continue;
    page->proposed = facts;
    put(editor, *page);
  }
}

void carry_out(Editor& editor, const AcceptArticles& change) {
  const auto& [seen, starts] = outcome_of(change);
  require_unchanged(editor, seen);
  Contents contents{starts, change.run};
  contents.run.accepted_at = editor.time();
  put(editor, change.book_id, std::move(contents));
  set_unsegmented(editor, change.book_id,
                  seal_of(editor, change.book_id).value_or(Seal{}).manifest_sha256 !=
                      change.run.manifest_sha256);
}

}  // namespace platen::store
