#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include "iiif/image/source_window.hpp"
#include "imaging/pixels/raster.hpp"
#include "support/io/file.hpp"

namespace platen::imaging {

/// The levels of one image that cannot be decoded by blocks, kept as raw pixels in a sparse scratch
/// file. Each level is filled once, when first needed. Thread-safe.
class UnpackedLevels {
 public:
  UnpackedLevels(const std::filesystem::path& scratch_folder, std::span<const iiif::Level> levels,
                 Layout layout);

  /// Calls `fill`, unless a call for this level has succeeded. Waits if another thread is filling
  /// the level.
  void fill_once(std::size_t level, const std::function<void()>& fill);

  [[nodiscard]] bool is_filled(std::size_t level) const { return levels_[level].filled; }

  /// `pixels` holds the rows of `window` without padding.
  void write(std::size_t level, const Rect& window, const std::uint8_t* pixels) const;
  [[nodiscard]] Raster read(std::size_t level, const Rect& window) const;

 private:
  struct Level {
    std::uint64_t offset = 0;
    Pixels width = 0;
    std::mutex filling;
    std::atomic<bool> filled = false;
  };

  /// Calls `move(offset in file, offset in memory, count)` for each contiguous run of the window.
  template <class Move>
  void for_each_run(std::size_t level, const Rect& window, const Move& move) const;

  ScratchFile file_;
  Layout layout_;
  std::vector<Level> levels_;
};

}  // namespace platen::imaging
