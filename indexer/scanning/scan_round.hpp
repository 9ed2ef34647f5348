#pragma once

#include <functional>
#include <span>

#include "indexer/deliveries/files/inventory.hpp"
#include "indexer/ids/collection_ids.hpp"
#include "indexer/scanning/listing_worker.hpp"
#include "indexer/scanning/moved_pages.hpp"
#include "indexer/scanning/settling.hpp"
#include "indexer/scanning/survey.hpp"

namespace platen::indexer {

/// Reads what one survey has found to differ, and shelves it. A book that has nothing to do with
/// those of other deliveries is listed at once. The rest wait until all are read.
class ScanRound {
 public:
  ScanRound(const Context& context, const Survey& survey, ListingWorker& worker, Settling& settling,
            std::function<void()> on_shelved);

  /// Throws Fault::busy if the library does not give one of its files.
  void read(const Survey::Changed& changed);
  /// Keeps the books of a delivery that could not be read as they are.
  void leave_unread(const Survey::Changed& changed);

  /// Whether something waits for `finish` that may be in the files which are still arriving.
  [[nodiscard]] bool may_be_moving() const;
  /// Shelves the books that have waited, and withdraws what is gone.
  void finish();
  /// Reports what is wrong with each spreadsheet, unless it and its books are as they were.
  void check_sheets(const std::vector<LibraryFile>& sheets);

  [[nodiscard]] const std::vector<std::string>& waiting() const { return waiting_; }
  [[nodiscard]] bool has_changed() const { return has_changed_; }

 private:
  /// What one pass over a delivery's books has left to do.
  struct Pass {
    std::vector<BookReading> sharing;
    std::vector<std::string> waiting;
    BookIds unread;
    bool has_misfiled = false;
  };

  Pass read_books(InventoryTask& task, std::vector<DeliveredBook> books);
  std::optional<BookReading> read_book(DeliveredBook book, bool is_mounted_apart);
  void conclude(const Survey::Changed& changed,
                const std::vector<std::pair<std::string, std::string>>& books, Pass pass);
  void shelve(std::span<const BookReading> readings, std::span<const std::string> vanished);

  const Context* context_;
  ListingWorker* worker_;
  Settling* settling_;
  std::function<void()> on_shelved_;
  MovedPages moved_;
  DescribedCollections collections_;
  std::vector<BookReading> held_;
  std::vector<std::string> vanished_;
  BookIds unread_;  ///< The books whose files are changing or out of reach.
  BookIds shelved_;
  std::vector<std::string> waiting_;
  store::RecordDeliveries digests_;
  bool has_changed_ = false;
};

/// Logs the problems that were not there before.
void log_new(const std::vector<store::Problem>& problems,
             const std::vector<store::Problem>& before);

/// Corrects the task's list of TIFFs with several pages by what a reading has found.
void refile(InventoryTask& task, const BookReading& reading);

}  // namespace platen::indexer
