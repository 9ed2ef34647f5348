#pragma once

#include "indexer/articles/headlines/model.hpp"

namespace platen::indexer {

/// One or more lines that the model takes for the title of an article.
struct Headline {
  std::vector<int> lines;  ///< From the top down.
  Rect box;
  std::string text;
  double score = 0;
  std::vector<std::string> evidence;
};

/// As `placements_of`, but empty for a page that is not searched for headlines: a cover, a plate,
/// or one without paragraphs.
std::vector<LinePlacement> placements_for_headlines(const PageLayout& layout);

/// The page's headlines in reading order. `placements` are from `placements_for_headlines`.
std::vector<Headline> headlines_on(const PageLayout& layout,
                                   const std::vector<LinePlacement>& placements,
                                   const HeadlineModel& model, double threshold);

}  // namespace platen::indexer
