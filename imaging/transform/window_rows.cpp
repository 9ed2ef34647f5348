#include "imaging/transform/window_rows.hpp"

#include <algorithm>

namespace platen::imaging {
namespace {

/// Enough blocks at a time for idle cores to help with.
constexpr Pixels least_strip_area = 1 << 20;

class WindowRows final : public Rows {
 public:
  WindowRows(const Window& window, Blocks blocks, std::function<void()> checkpoint)
      : Rows(window.view.apply(window.pixels.size()), window.master->layout()),
        window_(window),
        blocks_(blocks),
        checkpoint_(std::move(checkpoint)),
        strips_(window.strips()) {}

  const std::uint8_t* next() override {
    if (row_ == strip_.size().height) {
      if (checkpoint_) checkpoint_();
      strip_ = {};
      strip_ = window_.view.to_view(
          window_.master->read(window_.level, strips_.at(next_strip_++), blocks_));
      row_ = 0;
    }
    return strip_.at(0, row_++);
  }

 private:
  Window window_;
  Blocks blocks_;
  std::function<void()> checkpoint_;
  std::vector<Rect> strips_;
  std::size_t next_strip_ = 0;
  Raster strip_;
  Pixels row_ = 0;
};

}  // namespace

std::vector<Rect> Window::strips() const {
  const BlockGrid& grid = master->grid(level);
  const std::vector<Pixels>& cuts = view.transpose ? grid.x_cuts : grid.y_cuts;
  const auto between = [&](Pixels from, Pixels to) {
    return view.transpose ? Rect::between(from, pixels.y, to, pixels.bottom())
                          : Rect::between(pixels.x, from, pixels.right(), to);
  };
  Pixels start = view.transpose ? pixels.x : pixels.y;
  const Pixels end = view.transpose ? pixels.right() : pixels.bottom();

  std::vector<Rect> found;
  for (auto cut = std::ranges::upper_bound(cuts, start); cut < cuts.end() - 1 && *cut < end;
       ++cut) {
    if (between(start, *cut).size().area() < least_strip_area) continue;
    found.push_back(between(start, *cut));
    start = *cut;
  }
  found.push_back(between(start, end));
  if (view.flip_y) std::ranges::reverse(found);
  return found;
}

RowsPointer window_rows(const Window& window, Blocks blocks, std::function<void()> checkpoint) {
  return std::make_unique<WindowRows>(window, blocks, std::move(checkpoint));
}

}  // namespace platen::imaging
