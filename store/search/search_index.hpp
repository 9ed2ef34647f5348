#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "iiif/search/replies.hpp"
#include "store/books/tables.hpp"
#include "store/catalogue/catalogue.hpp"
#include "store/search/query.hpp"
#include "store/search/sqlite.hpp"
#include "store/state_folder.hpp"

namespace platen::store {

/// The full-text index, in SQLite's FTS5. All of it derives from the packs, so an index that is
/// missing, damaged or of another format is simply made again. Thread-safe, and shared by
/// processes.
class SearchIndex {
 public:
  struct Found {
    Page page;
    std::vector<iiif::Hit> hits;
  };
  struct Results {
    std::vector<Found> pages;
    std::int64_t total = 0;  ///< The number of matching pages.
    std::int64_t next = 0;   ///< The `skipped` of the next call; 0 at the end.
  };

  /// The pages of one book that match a query. Hits are worked out only for the pages that
  /// `found_at` is asked for.
  struct BookMatches {
    std::vector<std::int64_t> places;  ///< The pages' indexes in the book, ascending.
    std::function<std::vector<Found>(std::int64_t place)> found_at;
  };

  SearchIndex(Catalogue& catalogue, StateFolder state)
      : catalogue_(&catalogue), state_(std::move(state)) {}

  // These bring the index of a page or a book in line with the catalogue.
  void update_page(const std::string& id);
  void update_book(const std::string& id);
  /// Updates a book after another version of its pack has become active, and notes that in the
  /// catalogue.
  void follow_switch(const std::string& book_id);
  /// Returns true once after the index has had to start afresh. The caller must then add every book
  /// again.
  bool has_been_lost();
  /// While the index is behind, searching throws Fault::busy rather than find too little.
  void set_behind(bool is_behind) { is_behind_ = is_behind; }
  /// Copies the index, as it is at one moment, into a new folder.
  void copy_to(const std::filesystem::path& folder);

  /// The matches are valid during `take`, which may be called again if the book changes meanwhile.
  void in_book(const std::string& book_id, const Query& query,
               const std::function<void(const BookMatches&)>& take);
  /// Searches every book that is not hidden, and returns the best pages first.
  Results in_library(const Query& query, const HiddenBooks& hidden, std::int64_t skipped,
                     std::int64_t most);
  /// The book's terms that begin with `start`, the most frequent first.
  std::vector<iiif::Term> terms_in_book(const std::string& book_id, const std::string& start,
                                        std::int64_t least_count, std::int64_t most);

 private:
  struct Connection {
    sqlite::Database database;
    std::uint64_t inode;
  };

  /// Runs `work` with a connection. Throws Fault::busy if the index turns out to be damaged.
  void use(const std::function<void(sqlite::Database&)>& work);
  /// Like `use`, but it sees each book wholly before or wholly after a switch of versions. `work`
  /// may run again.
  void look_up(const std::function<void(sqlite::Database&)>& work);
  Connection connect();
  void update(const std::function<void(sqlite::Database&)>& work);
  void put(sqlite::Database& database, const Page& page) const;
  /// Throws Fault::busy if the book has text but none of it is indexed. An empty id stands for the
  /// whole library.
  void require_indexed(sqlite::Database& database, const std::string& book_id) const;
  /// Adds nothing if the page has been withdrawn, or its text has changed, since it was indexed.
  void add_found(sqlite::Database& database, std::int64_t number, const Query& query,
                 Results& results) const;
  [[nodiscard]] std::filesystem::path file() const { return state_.search() / "index.sqlite"; }

  Catalogue* catalogue_;
  StateFolder state_;
  std::mutex mutex_;
  std::vector<Connection> idle_;
  std::atomic<std::uint64_t> last_inode_ = 0;
  std::atomic<bool> was_lost_ = false;
  std::atomic<bool> is_behind_ = false;
};

}  // namespace platen::store
