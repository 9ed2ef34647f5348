#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "store/database/editor.hpp"
#include "store/review/records.hpp"

// What the indexer proposes for a book's pages and articles. It never overrides a person.
namespace platen::store {

/// Stores the types, numbers and spreads that the indexer proposes for pages, by the pages' ids.
/// Pages that are verified, or in a book that is signed off, keep what they have. A single object
/// gets none.
struct ProposeFacts {
  struct Outcome {
    ReviewSeen seen;
    std::vector<std::pair<std::string, PageFacts>> pages;  ///< Only the pages that change.
  };
  std::vector<std::pair<std::string, PageFacts>> pages;
  std::optional<Outcome> outcome;
};

/// Stores the issues and articles that a run has found, as far as people's decisions allow.
struct AcceptArticles {
  struct Outcome {
    ReviewSeen seen;
    std::vector<ArticleStart> starts;
  };
  std::string book_id;
  SegmentRun run;
  std::vector<Boundary> found;
  /// The places of the existing starts, with their line numbers in the text that the run read.
  std::vector<Place> places;
  std::optional<Outcome> outcome;
};

ProposeFacts::Outcome decide_outcome(const Editor& now, const ProposeFacts& change);
AcceptArticles::Outcome decide_outcome(const Editor& now, const AcceptArticles& change);

void carry_out(Editor& editor, const ProposeFacts& change);
void carry_out(Editor& editor, const AcceptArticles& change);

}  // namespace platen::store
