#include "support/text/distance.hpp"

#include <algorithm>
#include <vector>

namespace platen {

// For each diagonal of the usual table, how far along `a` so many edits reach.
std::int64_t edit_distance(std::u32string_view a, std::u32string_view b) {
  const std::int64_t rows = std::ssize(a);
  const std::int64_t columns = std::ssize(b);
  std::vector<std::int64_t> reached(rows + columns + 3, -2);
  const auto on = [&](std::int64_t diagonal) -> std::int64_t& {
    return reached[diagonal + rows + 1];
  };
  on(0) = -1;
  for (std::int64_t edits = 0;; ++edits) {
    std::int64_t left = -2;
    for (std::int64_t diagonal = -std::min(edits, rows); diagonal <= std::min(edits, columns);
         ++diagonal) {
      std::int64_t row = std::min(
          {std::max({left, on(diagonal) + 1, on(diagonal + 1) + 1}), rows, columns - diagonal});
      while (row < rows && row + diagonal < columns && a[row] == b[row + diagonal]) ++row;
      left = on(diagonal);
      on(diagonal) = row;
    }
    if (on(columns - rows) == rows) return edits;
  }
}

}  // namespace platen
