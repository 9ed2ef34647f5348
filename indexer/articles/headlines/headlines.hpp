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

/// Empty for a sheet that is not looked at: a cover, a plate, or one without paragraphs.
std::vector<Setting> settings_for_headlines(const Sheet& sheet);

/// In reading order. `settings` are those above.
std::vector<Headline> headlines_on(const Sheet& sheet, const std::vector<Setting>& settings,
                                   const HeadlineModel& model, double threshold);

}  // namespace platen::indexer
