#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>

#include "imaging/masters/unpacked_levels.hpp"
#include "imaging/readers/reader.hpp"
#include "support/concurrency/once_cache.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging {

/// The caches of decoded pixels that all masters share.
struct PixelCaches {
  PixelCaches(std::filesystem::path scratch, std::size_t block_bytes, std::size_t unpacked_bytes)
      : scratch_folder(std::move(scratch)), blocks(block_bytes), unpacked(unpacked_bytes) {}

  const std::filesystem::path scratch_folder;
  OnceCache<const Raster> blocks;
  OnceCache<UnpackedLevels> unpacked;
};

/// Whether the blocks decoded for a window go into the cache. A download reads each block once, so
/// its blocks would only push out those that viewers need.
enum class Blocks { share, discard };

/// A page's original image, in any format, as a pyramid of levels of which any window can be read.
/// Thread-safe.
class Master {
 public:
  /// `stored` must have been read from `source`. `version` is this content's key in the caches, and
  /// must differ for any other content. `caches` must outlive the master.
  Master(std::shared_ptr<const ByteSource> source, StoredImage stored, std::string version,
         PixelCaches& caches);

  /// The size of the upright image. Levels and windows are as stored, before they are turned
  /// upright.
  [[nodiscard]] Size size() const { return orientation().apply(levels_.front().size); }
  [[nodiscard]] Orientation orientation() const { return stored_.orientation; }
  [[nodiscard]] Layout layout() const { return stored_.layout; }
  [[nodiscard]] const std::string& version() const { return version_; }
  [[nodiscard]] const StoredImage& stored() const { return stored_; }
  [[nodiscard]] const ByteSource& source() const { return *source_; }

  /// The file's own levels, followed by halves of the last until a level is small.
  [[nodiscard]] std::span<const iiif::Level> levels() const { return levels_; }
  /// Windows that follow this grid decode nothing twice.
  [[nodiscard]] const BlockGrid& grid(std::size_t level) const;

  /// True if reading any part of the level would first have to decode the whole level.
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
