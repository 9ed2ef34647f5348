#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>

#include "imaging/masters/reader.hpp"
#include "imaging/masters/unpacked_levels.hpp"
#include "support/concurrency/once_cache.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging {

/// Decoded pixels, shared by all masters.
struct PixelCaches {
  PixelCaches(std::filesystem::path scratch, std::size_t block_bytes, std::size_t unpacked_bytes)
      : scratch_folder(std::move(scratch)), blocks(block_bytes), unpacked(unpacked_bytes) {}

  const std::filesystem::path scratch_folder;
  OnceCache<const Raster> blocks;
  OnceCache<UnpackedLevels> unpacked;
};

/// Whether blocks decoded for a window go into the cache. A download reads each once, and would
/// only push out those that viewers need.
enum class Blocks { share, discard };

/// An image of any format as a pyramid of levels, of which any window can be read. Thread-safe.
class Master {
 public:
  /// `stored` refers to `source`. `version` names this content in the caches, and must differ for
  /// any other.
  Master(std::shared_ptr<const ByteSource> source, StoredImage stored, std::string version,
         PixelCaches& caches);

  /// Upright. Levels and windows are as stored.
  [[nodiscard]] Size size() const { return orientation().apply(levels_.front().size); }
  [[nodiscard]] Orientation orientation() const { return stored_.orientation; }
  [[nodiscard]] Layout layout() const { return stored_.layout; }
  [[nodiscard]] const std::string& version() const { return version_; }
  [[nodiscard]] const StoredImage& stored() const { return stored_; }

  /// The file's own, then halves of the last until one is small.
  [[nodiscard]] std::span<const iiif::Level> levels() const { return levels_; }
  /// Windows that follow this grid decode nothing twice.
  [[nodiscard]] const BlockGrid& grid(std::size_t level) const;

  /// True if reading any of the level would first have to decode all of it.
  [[nodiscard]] bool must_unpack(std::size_t level) const;

  /// A window that reaches past the level repeats its last row or column.
  [[nodiscard]] Raster read(std::size_t level, const Rect& window, Blocks blocks) const;

  [[nodiscard]] std::optional<std::string> stored_jpeg(std::size_t level, const Rect& window) const;

 private:
  [[nodiscard]] const BlockDecoder* block_decoder(std::size_t level) const;
  [[nodiscard]] Raster read_inside(std::size_t level, const Rect& window, Blocks blocks) const;
  [[nodiscard]] Raster read_blocks(std::size_t level, const Rect& window, Blocks blocks) const;
  [[nodiscard]] std::shared_ptr<UnpackedLevels> unpacked_levels() const;
  void unpack(std::size_t level, UnpackedLevels& unpacked) const;

  std::shared_ptr<const ByteSource> source_;
  std::string version_;
  PixelCaches* caches_;
  StoredImage stored_;
  std::vector<iiif::Level> levels_;
  std::vector<BlockGrid> unpacked_grids_;
};

}  // namespace platen::imaging
