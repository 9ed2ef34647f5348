#pragma once

#include <functional>

#include "imaging/masters/master.hpp"
#include "imaging/pixels/rows.hpp"

namespace platen::imaging {

/// A window of a master's level, seen in some orientation.
struct Window {
  const Master* master = nullptr;
  std::size_t level = 0;
  Rect pixels;
  Orientation view;

  /// Parts of `pixels` that follow the master's blocks, in the order in which the view shows them.
  [[nodiscard]] std::vector<Rect> strips() const;
};

/// Reads the window strip by strip. `checkpoint` is called before each strip, and may throw to
/// stop.
RowsPointer window_rows(const Window& window, Blocks blocks, std::function<void()> checkpoint);

}  // namespace platen::imaging
