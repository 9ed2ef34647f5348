#include "services/search/book_search.hpp"

#include <algorithm>

#include "services/permitted.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::services {

iiif::SearchReply search_book(const Context& context, const Principal& principal,
                              std::string_view book_id, const BookSearch& search,
                              const iiif::SearchReply& reply) {
  const store::Book book = permitted_book(context, principal, Action::read, book_id);
  const bool has_query = !trim(search.words).empty();
  iiif::SearchReply filled;
  const auto fill = [&](const BookHits& hits) {
    filled = reply;
    filled.has_query = has_query;
    fill_result_page(hits, search.cursor, filled);
  };
  if (has_query) {
    find_in_book(context, book, store::Query(search.words), search.wanted, fill);
  } else {
    list_annotations(context, book, search.wanted, fill);
  }
  return filled;
}

std::vector<iiif::Term> complete_words(const Context& context, const Principal& principal,
                                       std::string_view book_id, const std::string& typed,
                                       std::int64_t least_count) {
  constexpr std::int64_t most_terms = 20;
  const store::Book book = permitted_book(context, principal, Action::read, book_id);
  const std::size_t last_word = typed.rfind(' ') + 1;
  const std::vector<std::string> started = search_terms(typed.substr(last_word));
  if (started.size() != 1) return {};
  std::vector<iiif::Term> terms =
      context.search->terms_in_book(book.id, started[0], least_count, most_terms);
  std::ranges::sort(terms, {}, &iiif::Term::text);
  for (iiif::Term& term : terms) term.text.insert(0, typed, 0, last_word);
  return terms;
}

}  // namespace platen::services
