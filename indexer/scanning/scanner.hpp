#pragma once

#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

#include "indexer/books/read_book.hpp"
#include "indexer/books/survey.hpp"
#include "indexer/worker/worker.hpp"

namespace platen::indexer {

/// Brings the catalogue's books in line with the library. For one thread.
class Scanner {
 public:
  struct Outcome {
    bool has_changed = false;
    std::vector<std::string> waiting;  ///< Books whose files are still being written.
    Moment survey_time = 0;
  };

  /// `on_shelved` is called whenever there may be new tasks.
  Scanner(const Context& context, std::function<void()> on_shelved);

  /// Waits for any other process's scan first. Unless `is_final`, nothing is withdrawn for a while
  /// if files are still arriving, since they may be the same ones.
  Outcome scan(bool is_final = false);

 private:
  struct LastSeen {
    std::string signature;
    Moment time = 0;
  };

  /// One survey and what follows from it. True if it has to be followed by another.
  bool scan_once(Outcome& outcome, store::RecordScan& record, bool is_final, bool may_repeat);
  /// Tells the next survey which TIFFs are books of their own.
  void refile(const BookReading& reading, const BookFiles& book_files);
  /// Whether to wait for files that are still arriving, which is done only for a while.
  bool holds_back(bool may_be_moving);
  bool has_settled(const BookFiles& book_files);
  /// Reads the book in the worker. Nothing if its files change meanwhile. Throws Fault::busy in an
  /// outage of the library.
  std::optional<BookReading> read(const Survey::Changed& changed);
  void shelve(std::span<const BookReading> readings, std::span<const std::string> vanished);
  /// Whether an empty library is still taken to be unmounted.
  bool is_away(const Survey& survey, store::RecordScan& record) const;

  const Context* context_;
  std::function<void()> on_shelved_;
  Worker worker_;
  std::unordered_map<std::string, LastSeen> unsettled_;  ///< By path.
  PagedTiffs paged_tiffs_;
  Moment holding_since_ = 0;
};

}  // namespace platen::indexer
