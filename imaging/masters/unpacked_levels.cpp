#include "imaging/masters/unpacked_levels.hpp"

#include "support/concurrency/lane.hpp"

namespace platen::imaging {

UnpackedLevels::UnpackedLevels(const std::filesystem::path& scratch_folder,
                               std::span<const iiif::Level> levels, Layout layout)
    : file_(scratch_folder), layout_(layout), levels_(levels.size()) {
  // Coarsest first, so that the file of a master with blocks stays short.
  std::uint64_t offset = 0;
  for (std::size_t level = levels.size(); level-- > 0;) {
    levels_[level].offset = offset;
    levels_[level].width = levels[level].size.width;
    offset += layout.bytes(levels[level].size.area());
  }
}

void UnpackedLevels::fill_once(std::size_t level, const std::function<void()>& fill) {
  Level& state = levels_[level];
  if (state.filled) return;
  std::unique_lock lock(state.filling, std::try_to_lock);
  if (!lock) {
    const Lane::SlotLoan loan;
    lock.lock();
  }
  if (state.filled) return;
  fill();
  state.filled = true;
}

template <class Move>
void UnpackedLevels::for_each_run(std::size_t level, const Rect& window, const Move& move) const {
  const Level& state = levels_[level];
  const Pixels rows = window.width == state.width ? window.height : 1;
  for (Pixels y = 0; y < window.height; y += rows) {
    move(state.offset + layout_.bytes(((window.y + y) * state.width) + window.x),
         layout_.bytes(y * window.width), layout_.bytes(rows * window.width));
  }
}

void UnpackedLevels::write(std::size_t level, const Rect& window,
                           const std::uint8_t* pixels) const {
  for_each_run(level, window, [&](std::uint64_t in_file, std::size_t in_memory, std::size_t count) {
    file_.write(in_file, pixels + in_memory, count);
  });
}

Raster UnpackedLevels::read(std::size_t level, const Rect& window) const {
  Raster raster(window.size(), layout_);
  for_each_run(level, window, [&](std::uint64_t in_file, std::size_t in_memory, std::size_t count) {
    file_.read(in_file, raster.at(0, 0) + in_memory, count);
  });
  return raster;
}

}  // namespace platen::imaging
