#include "services/review/book_contents.hpp"

#include <algorithm>

#include "store/books/tables.hpp"
#include "store/contents/entries.hpp"
#include "store/contents/records.hpp"
#include "store/contents/tables.hpp"
#include "store/pages/records.hpp"
#include "store/pages/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "store/review/tables.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

/// The book in an article's id may have a successor, in which the article has another number.
std::int64_t number_of(const store::Snapshot& now, std::string_view article_id,
                       std::string_view book_id) {
  const std::size_t dash = article_id.rfind('-');
  const std::string_view own_book = dash == std::string::npos ? "" : article_id.substr(0, dash);
  return store::cited_article(now, store::find_book(now, own_book) ? own_book : book_id,
                              parse_integer(article_id.substr(dash + 1)).value_or(0));
}

std::vector<std::string> evidence_of(const store::ArticleStart& article_start) {
  if (!article_start.decided.place || article_start.found.given)
    return article_start.found.evidence;
  return {article_start.was_ever_found() ? "a person has moved its start here"
                                         : "a person has made it start here"};
}

std::vector<std::string> evidence_of_end(const store::ArticleStart* next) {
  if (!next) return {"the volume ends"};
  std::vector<std::string> evidence = evidence_of(*next);
  evidence.insert(evidence.begin(), fmt::format("the {} \"{}\" starts",
                                                store::word_for(next->kind()), next->title()));
  return evidence;
}

}  // namespace

BookContents::BookContents(const Context& context, const Principal& principal, Action action,
                           std::string_view book_id, std::string_view article_id)
    : book(permitted_book(context, principal, action, book_id)), named_id_(article_id) {
  context.read([&](const store::Snapshot& now) {
    pages = store::pages_of(now, book.id);
    contents = store::contents_of(now, book.id);
    review_revision = store::review_revision(now, book.id);
    named_number_ = number_of(now, named_id_, book_id);
  });
  if (action == Action::read) store::recall(contents.starts, named_number_);
  table = store::table_of_contents(contents.starts, pages);
}

const store::ContentsEntry& BookContents::named_entry() const {
  if (named_number_ < 1 || named_number_ > std::ssize(contents.starts))
    fail(Fault::not_found, "The book has no article \"{}\".", printable(named_id_));
  const store::ArticleStart& article_start = contents.starts[named_number_ - 1];
  const auto found = std::ranges::find(table, &article_start, &store::ContentsEntry::start);
  if (found != table.end()) return *found;
  // Its title is a part of that page's text.
  if (std::ranges::count(pages, article_start.place().page_id, &store::Page::id) == 0)
    fail(Fault::gone, "The page on which this article started is no longer in the book.");
  if (article_start.found.given)
    fail(Fault::gone, "\"{}\" is no longer in the table of contents.", article_start.title());
  fail(Fault::gone, "\"{}\" is no longer an article of its own.", article_start.title());
}

PageReference BookContents::page_reference(std::size_t index) const {
  const store::Page& page = pages.at(index);
  return {page.id, page.index, store::label_of(page)};
}

Article BookContents::article(const store::ContentsEntry& entry) const {
  const store::ArticleStart& article_start = *entry.start;
  std::vector<ArticleArea> areas;
  areas.reserve(entry.areas.size());
  for (const auto& [page, box] : entry.areas) areas.push_back({page_reference(page), box});
  store::Place start = article_start.place();
  if (entry.is_given()) start = {areas.front().page.id, areas.front().box};
  return {
      .id = store::article_id(book.id, article_start),
      .book_id = book.id,
      .number = article_start.number,
      .title = article_start.title(),
      .kind = article_start.kind(),
      .issue_id = entry.issue ? store::article_id(book.id, *entry.issue) : "",
      .start = std::move(start),
      .first_page = page_reference(entry.first_page),
      .last_page = page_reference(entry.last_page),
      .is_verified = article_start.decided.is_verified,
      .revision = article_start.revision,
      .start_evidence = evidence_of(article_start),
      .end_evidence = entry.is_given() ? evidence_of(article_start) : evidence_of_end(entry.end),
      .position = static_cast<std::size_t>(&entry - table.data()),
      .parent_id = entry.parent ? store::article_id(book.id, *entry.parent) : "",
      .depth = entry.depth,
      .areas = std::move(areas)};
}

}  // namespace platen::services
