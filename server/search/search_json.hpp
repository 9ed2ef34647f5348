#pragma once

#include "server/schema/fields.hpp"
#include "server/schema/inputs.hpp"
#include "services/search/book_search.hpp"
#include "services/search/library_search.hpp"

// Searches as the API takes them, and the results of a search in all books.
namespace platen::server {

struct Autocomplete {
  std::string words;
  bool wants_text = true;
  std::int64_t least_count = 1;
};

struct HitList {
  services::LibraryResults results;
  std::string next;
};

void describe(Inputs& in, services::BookSearch& search);
void describe(Inputs& in, Autocomplete& query);
void describe(Inputs& in, services::LibrarySearch& search);

void describe(Fields& out, const HitList& list);
void describe(Fields& out, const services::LibraryHit& hit);

}  // namespace platen::server
