#include "services/review/book_review.hpp"

#include <algorithm>

#include "indexer/articles/layout.hpp"
#include "indexer/steps/list.hpp"
#include "services/books/books.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/jobs/tables.hpp"
#include "store/packs/versions.hpp"
#include "store/pages/tables.hpp"
#include "store/review/tables.hpp"
#include "store/versions/tables.hpp"

namespace platen::services {
namespace {

constexpr int low_confidence = 70;

/// `usual_words` is the median of the book's pages that have any.
std::vector<std::string> reasons_to_look(const store::Snapshot& catalogue, const store::Page& page,
                                         double usual_words) {
  std::vector<std::string> reasons;
  if (page.decided.needs_transcription) reasons.emplace_back("Flagged for transcription");
  if (page.decided.is_verified) return reasons;
  for (const indexer::Step* step : indexer::automatic_page_steps()) {
    const auto task = store::find_task(catalogue, page.work(step->id).task);
    if (task && task->state == store::TaskState::failed)
      reasons.push_back(fmt::format("The {} step failed: {}", step->name, task->cause));
  }
  const std::string type = page.type();
  if (type == "plate" || type == "blank" || type == "cover") return reasons;
  if (page.text.confidence >= 0 && page.text.confidence < low_confidence)
    reasons.push_back(fmt::format("Low confidence: {}%", page.text.confidence));
  if (page.work(store::text_step).progress == store::Progress::done &&
      static_cast<double>(page.text.words) < std::max(usual_words / 5, 1.0))
    reasons.push_back(
        fmt::format("Little text: {} word{}", page.text.words, page.text.words == 1 ? "" : "s"));
  if (page.shows_two_pages() && page.decided.cut == 0 && !page.decided.is_spread)
    reasons.emplace_back("It seems to show two pages");
  return reasons;
}

BookReview review_of(const store::Snapshot& catalogue, std::string_view book_id) {
  BookReview review{store::listed_book(catalogue, book_id)};
  review.version = store::versions_of(catalogue, review.book.id).active;
  review.revision = store::review_revision(catalogue, review.book.id);
  std::vector<store::Page> pages = store::pages_of(catalogue, review.book.id);
  std::vector<double> words;
  for (const store::Page& page : pages) {
    if (page.text.words > 0) words.push_back(static_cast<double>(page.text.words));
  }
  const double usual_words = indexer::median_of(words);
  review.pages.reserve(pages.size());
  for (store::Page& page : pages) {
    std::vector<std::string> reasons = reasons_to_look(catalogue, page, usual_words);
    review.pages.push_back({std::move(page), std::move(reasons)});
  }
  std::ranges::stable_partition(review.pages,
                                [](const ReviewedPage& each) { return !each.reasons.empty(); });
  return review;
}

}  // namespace

Listing<AwaitingBook> list_awaiting_review(const Context& context, const Principal& principal,
                                           const ListRequest<>& part) {
  return context.read([&](const store::Snapshot& now) {
    const auto books = listed_books(context, principal, now, part, [&](const store::Book& book) {
      return book.signed_off_at == 0 && store::tally_of(now, book.id).left(store::text_step) <= 0;
    });
    Listing<AwaitingBook> awaiting{.next = books.next};
    for (const store::Book& book : books.items)
      awaiting.items.push_back({book.id, book.source.description.title, book.source.path,
                                store::tally_of(now, book.id).pages});
    return awaiting;
  });
}

BookReview book_review(const Context& context, const Principal& principal,
                       std::string_view book_id) {
  const std::string id = permitted_book(context, principal, Action::read, book_id).id;
  return context.read([&](const store::Snapshot& now) { return review_of(now, id); });
}

BookReview sign_off(const Context& context, const Principal& principal, std::string_view book_id,
                    const SignOff& decision) {
  const store::Book book = permitted_book(context, principal, Action::edit, book_id);
  const bool is_signed = decision.is_signed_off;
  if (is_signed != (book.signed_off_at != 0)) {
    apply_as(
        context, principal,
        {store::Decide{book.id,
                       is_signed ? "The book is signed off" : "The book is open for review again",
                       {store::SignOffPatch{is_signed ? now() : 0}},
                       {decision.revision}}});
    if (!is_signed) apply_as(context, principal, {store::RequestArticles{book.id}});
  }
  return book_review(context, principal, book.id);
}

std::vector<VersionSummary> list_book_versions(const Context& context, const Principal& principal,
                                               std::string_view book_id) {
  const std::string id = permitted_book(context, principal, Action::read, book_id).id;
  std::vector<VersionSummary> summaries;
  context.read([&](const store::Snapshot& now) {
    const store::PackVersions versions = store::versions_of(now, id);
    for (const store::PackVersion& version : versions.all)
      summaries.push_back(
          {version, versions.status_of(version), store::manifest_hash_of(now, id, version.number)});
  });
  return summaries;
}

}  // namespace platen::services
