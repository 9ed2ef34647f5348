#include "services/books/books.hpp"

#include <utility>

#include "indexer/steps/list.hpp"
#include "services/access/book_restrictions.hpp"
#include "services/background_work.hpp"
#include "services/collections/lookups.hpp"
#include "services/presentation/manifests.hpp"
#include "services/published/page.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/presentation/covers.hpp"

namespace platen::services {
namespace {

store::JobStatus indexing_status(const store::Snapshot& catalogue, const store::Book& book,
                                 const store::Tally& tally) {
  using Status = store::JobStatus;
  Status status = tally.failures() > 0 ? Status::failed : Status::done;
  if (tally.left(store::tiles_step) > 0) status = Status::cancelled;
  for (const store::Job& job : store::open_jobs_of(catalogue, book.id)) {
    if (status != Status::running) status = job.status();
  }
  return status;
}

std::vector<store::Problem> problems_in(const store::Snapshot& catalogue, const store::Book& book,
                                        const std::vector<store::Page>& pages) {
  std::vector<store::Problem> problems = book.source.problems;
  for (const store::Page& page : pages) {
    for (const store::Work& work : page.works) {
      const auto task = store::find_task(catalogue, work.task);
      if (task && task->state == store::TaskState::failed)
        problems.push_back({page.leaf.scan.source.text(), task->cause});
    }
  }
  for (const indexer::Step* step : indexer::book_steps()) {
    if (std::string cause = step->problem_of(catalogue, book.id); !cause.empty())
      problems.push_back({book.source.path, std::move(cause)});
  }
  return problems;
}

}  // namespace

BookSummary summary_of(const store::Snapshot& catalogue, store::Book book) {
  const store::Tally tally = store::tally_of(catalogue, book.id);
  BookSummary summary{.cover_id = store::cover_of(catalogue, book).id,
                      .tally = tally,
                      .indexing = indexing_status(catalogue, book, tally),
                      .collection = collection_of(catalogue, book)};
  summary.book = std::move(book);
  return summary;
}

void add_restrictions(const Context& context, const Principal& principal,
                      std::vector<BookSummary>& summaries) {
  for (BookSummary& summary : summaries) {
    summary.restriction = restriction_of(context, summary.book);
    summary.may_read = may(principal, Action::read, summary.restriction);
  }
  std::erase_if(summaries, [&](const BookSummary& summary) {
    return !may(principal, Action::describe, summary.restriction);
  });
}

bool may_list(const Context& context, const Principal& principal, const store::Book& book) {
  return may(principal, Action::describe, context.restrictions->as_catalogued(book));
}

Listing<store::Book> listed_books(const Context& context, const Principal& principal,
                                  const store::Snapshot& catalogue, const ListRequest<>& part,
                                  const std::function<bool(const store::Book&)>& is_wanted) {
  Listing<store::Book> books;
  const auto add = [&](const store::Book& book) {
    if (store::tally_of(catalogue, book.id).pages == 0 || !may_list(context, principal, book) ||
        !is_wanted(book))
      return true;
    if (std::cmp_less(books.items.size(), part.limit)) {
      books.items.push_back(book);
    } else {
      books.next = books.items.back().source.path;
    }
    return !books.next;
  };
  store::each_book(catalogue, add, part.after);
  return books;
}

Listing<BookSummary> list_books(const Context& context, const Principal& principal,
                                const ListRequest<>& part) {
  Listing<BookSummary> summaries;
  context.read([&](const store::Snapshot& now) {
    auto books =
        listed_books(context, principal, now, part, [](const store::Book&) { return true; });
    for (store::Book& book : books.items)
      summaries.items.push_back(summary_of(now, std::move(book)));
    summaries.next = books.next;
  });
  add_restrictions(context, principal, summaries.items);
  return summaries;
}

BookDetails book_details(const Context& context, const Principal& principal,
                         std::string_view book_id) {
  const store::Book book = permitted_book(context, principal, Action::describe, book_id);
  constexpr std::uint64_t bytes_a_page = 8192;
  claim_memory_for_pages(context, book.id, bytes_a_page);
  context.background->note_reader(book.id);

  BookDetails details;
  std::vector<store::Page> pages;
  context.read([&](const store::Snapshot& now) {
    details = {summary_of(now, store::listed_book(now, book.id))};
    pages = store::pages_of(now, details.book.id);
    details.problems = problems_in(now, details.book, pages);
  });
  details.restriction = restriction_of(context, details.book);
  details.may_read = may(principal, Action::read, details.restriction);
  details.pages.reserve(pages.size());
  for (store::Page& page : pages) {
    Lane::checkpoint();
    if (details.may_read) {
      page.text = published_summary(context, page);
    } else {
      page.text.excerpt.clear();
      page.corrections.clear();
    }
    details.pages.push_back({std::move(page), details.may_read});
  }
  return details;
}

}  // namespace platen::services
