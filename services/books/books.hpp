#pragma once

#include <functional>
#include <string>
#include <vector>

#include "services/listing.hpp"
#include "services/permitted.hpp"
#include "store/collections/records.hpp"

// The catalogue's books and their pages. All throw as the functions of services/permitted.hpp.
namespace platen::services {

struct BookSummary {
  store::Book book;
  std::string cover_id;
  store::Tally tally;
  store::JobStatus indexing = store::JobStatus::done;
  iiif::RestrictionPointer restriction;  ///< As it holds now. Null for an open book.
  bool may_read = false;
  store::Collection collection;  ///< The innermost that it is in, which may be the library.
};

struct BookPage {
  store::Page page;       ///< Its `text` is the summary of the published text.
  bool may_read = false;  ///< If not, the excerpt and the corrections are left out of `page`.
};

struct BookDetails : BookSummary {
  std::vector<store::Problem> problems;
  std::vector<BookPage> pages;
};

/// In the natural order of their paths.
Listing<BookSummary> list_books(const Context& context, const Principal& principal,
                                const ListRequest<>& part);

/// Also tells the indexer that the book is being read, so that its pages come first.
BookDetails book_details(const Context& context, const Principal& principal,
                         std::string_view book_id);

/// Without its restriction, which must not be looked up while the catalogue is being read.
BookSummary summary_of(const store::Snapshot& catalogue, store::Book book);
/// Completes what `summary_of` has given, and removes the books that the principal may not know of.
void add_restrictions(const Context& context, const Principal& principal,
                      std::vector<BookSummary>& summaries);

/// Whether a list may name the book, by what the catalogue knows. It never waits for the disk.
bool may_list(const Context& context, const Principal& principal, const store::Book& book);

/// The books that have pages, that the principal may know of, and that are `is_wanted`.
Listing<store::Book> listed_books(const Context& context, const Principal& principal,
                                  const store::Snapshot& catalogue, const ListRequest<>& part,
                                  const std::function<bool(const store::Book&)>& is_wanted);

}  // namespace platen::services
