// The half of SearchIndex that answers queries.

#include <map>

#include <fmt/format.h>

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/pages/tables.hpp"
#include "store/published/text.hpp"
#include "store/search/indexed_page.hpp"
#include "store/search/search_index.hpp"
#include "support/error.hpp"

namespace platen::store {

using sqlite::Database;
using sqlite::Row;

void SearchIndex::look_up(const std::function<void(Database&)>& work) {
  if (is_behind_) fail(Fault::busy, "The search index of this node has yet to catch up.");
  const auto catalogue_state = [&] {
    return catalogue_->read([](const Snapshot& now) { return catalogue_state_of(now); });
  };
  for (CatalogueState before = catalogue_state();;) {
    for (const std::string& book_id : before.switched_books) update_book(book_id);
    use([&](Database& database) { database.cancellably([&] { work(database); }); });
    CatalogueState after = catalogue_state();
    if (after.switches == before.switches) return;
    before = std::move(after);
  }
}

void SearchIndex::require_indexed(Database& database, const std::string& book_id) const {
  bool is_indexed = catalogue_->read([&](const Snapshot& now) {
    return tally_of(now, book_id.empty() ? library_tally : book_id).with_text == 0;
  });
  database.run("SELECT 1 FROM pages WHERE book >= ? AND book < ? LIMIT 1",
               {book_id, book_id + '\x7f'}, [&](const Row&) { is_indexed = true; });
  if (!is_indexed)
    fail(Fault::busy, "The search index has yet to be made, which the indexer does.");
}

void SearchIndex::add_found(Database& database, std::int64_t number, const Query& query,
                            Results& results) const {
  database.run(
      "SELECT id, sha256, terms, words FROM pages JOIN contents USING (number) WHERE number = ?",
      {number}, [&](const Row& row) {
        auto page =
            catalogue_->read([&](const Snapshot& now) { return find_page(now, row.bytes(0)); });
        if (!page || page->is_withdrawn() || published_text_key(*page) != row.bytes(1)) return;
        auto hits =
            IndexedPage{std::string(row.bytes(2)), std::string(row.bytes(3))}.hits_for(query);
        if (!hits.empty()) results.pages.push_back({std::move(*page), std::move(hits)});
      });
}

void SearchIndex::in_book(const std::string& book_id, const Query& query,
                          const std::function<void(const BookMatches&)>& take) {
  if (query.parts.empty()) {
    take({{}, [](std::int64_t) { return std::vector<Found>(); }});
    return;
  }
  look_up([&](Database& database) {
    std::multimap<std::int64_t, std::int64_t> numbers;  // By place.
    database.run(
        "SELECT place, number FROM book_terms CROSS JOIN pages ON number = book_terms.rowid WHERE "
        "book_terms MATCH ?",
        {query.expression(book_id)},
        [&](const Row& row) { numbers.emplace(row.number(0), row.number(1)); });
    if (numbers.empty()) require_indexed(database, book_id);
    BookMatches matches{{}, [&](std::int64_t place) {
                          Results results;
                          for (auto [next, end] = numbers.equal_range(place); next != end; ++next)
                            add_found(database, next->second, query, results);
                          return std::move(results.pages);
                        }};
    for (const auto& [place, number] : numbers) matches.places.push_back(place);
    take(matches);
  });
}

SearchIndex::Results SearchIndex::in_library(const Query& query, const HiddenBooks& hidden,
                                             std::int64_t skipped, std::int64_t most) {
  Results results;
  if (query.parts.empty()) return results;
  look_up([&](Database& database) {
    results = {};
    const std::string expression = query.expression("");
    const std::string ids = fmt::format("[\"{}\"]", fmt::join(hidden, "\",\""));
    // The plus keeps SQLite from running the match anew for each page that is left.
    const std::string matching =
        std::string(" FROM library_terms WHERE library_terms MATCH ?1 AND ") +
        (hidden.empty() ? "?2 NOTNULL"
                        : "+rowid NOT IN (SELECT number FROM pages WHERE book IN "
                          "(SELECT value FROM json_each(?2)))");
    database.run(("SELECT count(*)" + matching).c_str(), {expression, ids},
                 [&](const Row& row) { results.total = row.number(0); });
    if (results.total == 0) require_indexed(database, "");
    // Equal ranks go by book and page, not by the order in which this machine has indexed them.
    database.run(
        ("SELECT number FROM (SELECT rowid AS hit, rank AS score" + matching +
         ") CROSS JOIN pages ON number = hit ORDER BY score, book, place LIMIT ?3 OFFSET ?4")
            .c_str(),
        {expression, ids, most, skipped},
        [&](const Row& row) { add_found(database, row.number(0), query, results); });
  });
  if (skipped + most < results.total) results.next = skipped + most;
  return results;
}

std::vector<iiif::Term> SearchIndex::terms_in_book(const std::string& book_id,
                                                   const std::string& start,
                                                   std::int64_t least_count, std::int64_t most) {
  std::vector<iiif::Term> terms;
  look_up([&](Database& database) {
    terms.clear();
    database.run(
        "SELECT term, cnt FROM book_vocabulary WHERE term >= ? AND term < ? AND cnt >= ? ORDER BY "
        "cnt DESC, term LIMIT ?",
        {book_id + start, book_id + start + '\xff', least_count, most}, [&](const Row& row) {
          terms.push_back({std::string(row.bytes(0).substr(book_id.size())), row.number(1)});
        });
  });
  return terms;
}

}  // namespace platen::store
