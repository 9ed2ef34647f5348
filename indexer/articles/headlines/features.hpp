#pragma once

#include <string_view>
#include <vector>

#include "indexer/articles/layout.hpp"

namespace platen::indexer {

/// How a line stands among its neighbours. Lengths are in lines of the body text.
struct LinePlacement {
  int above = -1;  ///< The next lines in its column; -1 if there is none.
  int below = -1;
  Pixels left = 0;  ///< Of its column.
  Pixels right = 0;
  double letter_width = 1;  ///< Of the text around it.
  double line_height = 1;
  double space_above = 0;  ///< From the middle of one line to the middle of the other.
  double space_below = 0;
  double free_left = 0;  ///< Up to the next line or rule in its row.
  double free_right = 0;
  double rule_above = 0;  ///< Its length, as a share of the column's width; 0 if there is none.
  int rules_below = 0;
  int neighbours = 0;  ///< In its row and column, as in a table.
  bool is_centred = false;

  [[nodiscard]] double width() const {
    return static_cast<double>(std::max<Pixels>(right - left, 1));
  }
};

/// A placement for each line of the page.
std::vector<LinePlacement> placements_of(const PageLayout& layout);

/// What the model is told of each line. The features come in the same order for every line.
using Features = std::vector<std::pair<std::string_view, double>>;

/// The features of each line. They are empty for a line that cannot be part of a headline.
std::vector<Features> features_of(const PageLayout& layout,
                                  const std::vector<LinePlacement>& placements);

}  // namespace platen::indexer
