#pragma once

#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

#include "indexer/scanning/listing_worker.hpp"
#include "indexer/scanning/settling.hpp"
#include "indexer/scanning/survey.hpp"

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
  /// Lists what the survey has found to differ.
  void follow(const Survey& survey, bool is_final, Outcome& outcome, store::RecordScan& record);
  /// Whether an empty library is still taken to be unmounted.
  bool is_away(const Survey& survey, store::RecordScan& record) const;

  const Context* context_;
  std::function<void()> on_shelved_;
  ListingWorker worker_;
  Settling settling_;
  std::string checked_sheets_;  ///< The stamps of the spreadsheets, as they were last checked.
};

}  // namespace platen::indexer
