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

/// The full-text index, in SQLite's FTS5. All of it derives from the packs, so one that is missing,
/// damaged or of another format is simply made again. Thread-safe, and shared by processes.
class SearchIndex {
 public:
  struct Found {
    Page page;
    std::vector<iiif::Hit> hits;
  };
  struct Results {
    std::vector<Found> pages;
    std::int64_t total = 0;  ///< Of pages.
    std::int64_t next = 0;   ///< Where to go on; 0 at the end.
  };

  /// The pages of one book that match a query. Hits are worked out only for those asked for.
  struct BookMatches {
    std::vector<std::int64_t> places;  ///< The pages' indexes in the book, ascending.
    std::function<std::vector<Found>(std::int64_t place)> found_at;
  };

  SearchIndex(Catalogue& catalogue, StateFolder state)
      : catalogue_(&catalogue), state_(std::move(state)) {}

  // Each brings the index in line with the catalogue.
  void update_page(const std::string& id);
  void update_book(const std::string& id);
  /// After another version of its pack has become active.
  void follow_switch(const std::string& book_id);
  /// True once after the index has had to start afresh.
  bool has_been_lost();
  /// While it is, searching throws Fault::busy rather than find too little.
  void set_behind(bool is_behind) { is_behind_ = is_behind; }
  /// As it is at one moment, into a new folder.
  void copy_to(const std::filesystem::path& folder);

  /// The matches are valid during `take`, which may be called again if the book changes meanwhile.
  void in_book(const std::string& book_id, const Query& query,
               const std::function<void(const BookMatches&)>& take);
  /// The best pages first.
  Results in_library(const Query& query, const HiddenBooks& hidden, std::int64_t skipped,
                     std::int64_t most);
  /// The most frequent first.
  std::vector<iiif::Term> terms_in_book(const std::string& book_id, const std::string& start,
                                        std::int64_t least_count, std::int64_t most);

 private:
  struct Connection {
    sqlite::Database database;
    std::uint64_t inode;
  };

  /// Throws Fault::busy if the index turns out to be damaged.
  void use(const std::function<void(sqlite::Database&)>& work);
  /// Like `use`, but it sees each book wholly before or wholly after a switch of versions. `work`
  /// may run again.
  void look_up(const std::function<void(sqlite::Database&)>& work);
  Connection connect();
  void update(const std::function<void(sqlite::Database&)>& work);
  void put(sqlite::Database& database, const Page& page) const;
  /// Throws Fault::busy if the book, or with an empty id the library, has text and the index none.
  void require_indexed(sqlite::Database& database, const std::string& book_id) const;
  /// Adds nothing if the catalogue has moved on from what the index has.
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
