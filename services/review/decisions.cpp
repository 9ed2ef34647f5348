#include "services/review/decisions.hpp"

#include <algorithm>

#include "services/published/page.hpp"
#include "store/contents/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/review/tables.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

/// Whether the page has been withdrawn, or has gone to another book.
bool is_absent(const store::Snapshot& catalogue, const std::string& book_id,
               std::string_view page_id) {
  auto page = store::find_page(catalogue, page_id);
  while (page && !page->successor.empty()) page = store::find_page(catalogue, page->successor);
  return page && (page->is_withdrawn() || page->book_id != book_id);
}

/// Whether the decision changes the article, or quotes its title, as a merge into it does.
bool concerns(const store::Decision& decision, const store::ArticleStart& article_start) {
  return contains(decision.summary, '"' + article_start.title() + '"') ||
         contains(decision.summary, '"' + article_start.found.title + '"') ||
         std::ranges::any_of(decision.done, [&](const store::Patch& patch) {
           const auto* own = std::get_if<store::ArticlePatch>(&patch);
           return own && own->number == article_start.number;
         });
}

/// A summary quotes its page, so only staff get those of pages that are gone.
void hide_absent_pages(const store::Snapshot& catalogue, const std::string& book_id,
                       std::vector<store::Decision>& log) {
  std::vector<store::ArticleStart> absent = store::contents_of(catalogue, book_id).starts;
  std::erase_if(absent, [&](const store::ArticleStart& article_start) {
    return !is_absent(catalogue, book_id, article_start.place().page_id);
  });
  for (store::Decision& decision : log) {
    if (std::ranges::any_of(absent, std::bind_front(concerns, std::cref(decision))) ||
        std::ranges::any_of(decision.done, [&](const store::Patch& patch) {
          return is_absent(catalogue, book_id, store::page_of(patch));
        }))
      decision.summary = "A decision about a page that is no longer in this book";
  }
}

LogEntry log_entry_of(const store::Decision& decision) {
  return {decision.number, decision.time,   decision.summary,
          decision.author, decision.undoes, decision.undone_by};
}

}  // namespace

DecisionLog list_decisions(const Context& context, const Principal& principal,
                           std::string_view book_id, const ListRequest<std::int64_t>& part) {
  const store::Book book = permitted_book(context, principal, Action::read, book_id);
  const bool is_staff = may(principal, Action::edit, restriction_of(context, book));
  DecisionLog log{{}, book.id};
  context.read([&](const store::Snapshot& now) {
    std::vector<store::Decision> decisions =
        store::decisions_of(now, book.id, part.limit, part.after.value_or(0));
    if (!is_staff) hide_absent_pages(now, book.id, decisions);
    for (const store::Decision& decision : decisions) {
      log.items.push_back(log_entry_of(decision));
      // The log of an open book is public, and an author's name may be a login.
      if (!is_staff) log.items.back().author.clear();
    }
  });
  if (!log.items.empty() && log.items.back().number > 1)
    log.next = static_cast<std::int64_t>(log.items.back().number);
  return log;
}

LogEntry undo_decision(const Context& context, const Principal& principal, std::string_view book_id,
                       std::uint64_t number, std::uint64_t revision) {
  const std::string id = permitted_book(context, principal, Action::edit, book_id).id;
  const std::uint64_t undoing =
      apply_as(context, principal, {store::UndoDecision{id, number, {revision}}});
  const store::Decision decision = context.read([&](const store::Snapshot& now) {
    return store::find_decision(now, id, undoing).value_or(store::Decision{});
  });
  for (const store::Patch& patch : decision.done) {
    if (const auto* line = std::get_if<store::LinePatch>(&patch))
      republish_text(context, permitted_page(context, principal, Action::edit, line->page_id).id);
  }
  return log_entry_of(decision);
}

}  // namespace platen::services
