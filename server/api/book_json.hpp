#pragma once

#include "server/schema/fields.hpp"
#include "server/schema/inputs.hpp"
#include "services/books/books.hpp"
#include "services/books/library.hpp"

// Books, pages and the library, as the API takes and gives them.
namespace platen::server {

struct BookList {
  std::vector<services::BookSummary> books;
  std::string next;
};

struct FolderReply {
  services::FolderListing listing;
  std::string next;
};

void describe(Fields& out, const BookList& list);
void describe(Fields& out, const services::BookSummary& summary);
void describe(Fields& out, const services::BookDetails& details);
void describe(Fields& out, const services::BookPage& listed);
void describe(Fields& out, const services::LibraryStatus& status);
void describe(Fields& out, const store::Problem& problem);
void describe(Fields& out, const FolderReply& reply);

void describe(Inputs& in, services::FolderRequest& request);

// Fields that the replies of the gallery and the review have too:

void add_author_and_year(Fields& out, const store::Description& book);
/// From `id` to `status`.
void add_page_facts(Fields& out, const store::Page& page);
void add_illustration_count(Fields& out, const store::Page& page);

}  // namespace platen::server
