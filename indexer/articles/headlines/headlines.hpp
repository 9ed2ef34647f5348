#pragma once

#include "indexer/articles/headlines/model.hpp"

namespace platen::indexer {

struct Headline {
  std::vector<int> lines;  ///< From the top down.
  Rect box;
  std::string text;
  double score = 0;
  std::vector<std::string> evidence;
};

/// Empty for a page that is not looked at: a cover, a plate, or one without paragraphs.
std::vector<LinePlacement> placements_for_headlines(const PageLayout& layout);

/// In reading order. `placements` are those above.
std::vector<Headline> headlines_on(const PageLayout& layout,
                                   const std::vector<LinePlacement>& placements,
                                   const HeadlineModel& model, double threshold);

}  // namespace platen::indexer
