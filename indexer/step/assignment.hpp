#pragma once

#include <string>

#include "store/catalogue/change.hpp"

namespace platen::indexer {

/// One step's work on one page or one book, with all that is needed to do it and to word its
/// result. It needs no catalogue, so it can be done on any machine. In a cluster it passes between
/// releases of one `catalogue_format`, so the names of its fields and of those in `extra` are
/// pinned.
struct Assignment {
  store::StepId step{};
  std::string book_id;
  store::Page page;    ///< Empty for a step on books.
  store::Task task;    ///< Likewise.
  int pass = 0;        ///< Counts up to the step's `passes`.
  std::string recipe;  ///< What `Step::recipe` has returned.
  std::string inputs;  ///< What `Step::hash_of_inputs` has returned.
  std::string extra;   ///< Whatever `Step::prepare` has put here.
  Moment timeout = 0;
  int most_attempts = 1;

  // Where the work is to be done, as in WorkerSetup.
  std::string library;
  bool follow_outside_links = false;
  std::string packs;

  /// The id of the page, or else of the book.
  [[nodiscard]] const std::string& subject() const { return page.id.empty() ? book_id : page.id; }
  /// The change that keeps `value` as the result, with the hashes that tell when it is stale.
  [[nodiscard]] store::FinishStep finished_with(std::string value) const {
    return {step, subject(), task.key, {recipe, inputs, std::move(value)}};
  }
};

/// What has come of an assignment.
struct StepOutcome {
  store::Change change;
  std::string warning;  ///< For the log; usually empty.

  [[nodiscard]] std::string encoded() const;
  static StepOutcome decoded(std::string_view bytes);
};

}  // namespace platen::indexer
