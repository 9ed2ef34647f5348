#pragma once

#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "iiif/image/source_window.hpp"
#include "imaging/pixels/orientation.hpp"
#include "imaging/pixels/rows.hpp"
#include "imaging/readers/block_grid.hpp"

namespace platen::imaging {

// What the reader of an image format provides. Every decoder is thread-safe, refers to a ByteSource
// that must outlive it, gives pixels as they are stored (not yet upright), and throws
// Fault::damaged_file.

/// Decodes a pyramid level whose blocks can each be decoded alone.
class BlockDecoder {
 public:
  virtual ~BlockDecoder() = default;
  [[nodiscard]] virtual const BlockGrid& grid() const = 0;
  /// `block` must be one of the grid's blocks.
  [[nodiscard]] virtual Raster decode(const Rect& block) const = 0;
  /// Decodes only `part` of a block, into `out` at (x, y). Returns false, and decodes nothing, if
  /// that would save no work.
  virtual bool decode_part(const Rect& /*block*/, const Rect& /*part*/, Raster& /*out*/,
                           Pixels /*x*/, Pixels /*y*/) const {
    return false;
  }
  /// A JPEG file of exactly this window, if the master stores one.
  [[nodiscard]] virtual std::optional<std::string> stored_jpeg(const Rect& /*window*/) const {
    return std::nullopt;
  }
};

/// Decodes a pyramid level that can only be read from the top down.
class StreamDecoder {
 public:
  virtual ~StreamDecoder() = default;
  using TakeRow = std::function<void(Pixels y, const std::uint8_t* pixels)>;

  /// Calls `take` with each row. The rows may start again from row 0.
  virtual void decode(const TakeRow& take) const = 0;
};

struct StoredLevel {
  iiif::Level geometry;
  std::unique_ptr<const BlockDecoder> blocks;  ///< Exactly one of `blocks` and `stream` is set.
  std::unique_ptr<const StreamDecoder> stream;
};

/// How a JPEG 2000 makes each level from the one before.
struct Wavelet {
  bool is_reversible = false;  ///< 5/3 in integers, rather than 9/7.
  bool mixes_colours = false;  ///< The wavelet acts on luma and chroma.
  BlockGrid tiles;             ///< The full image's tiles. Each is transformed alone.
};

/// An image file whose headers have been read: its levels, each with a decoder. Wrap it in a Master
/// to read windows of it.
struct StoredImage {
  Layout layout;
  Orientation orientation;
  std::vector<StoredLevel> levels;  ///< The full image first, then ever coarser.
  double dpi = 0;                   ///< Across; 0 if the file does not say.
  std::optional<Wavelet> wavelet;   ///< Set if all the levels can be made again with it.
  double pixel_shape = 1;           ///< A pixel's height over its width, as the file states it.
  std::optional<Size> size_before_stretching;  ///< Set if `with_square_pixels` has changed it.
};

/// From the resolutions in the two directions, in any one unit. 1 unless both are known.
inline double pixel_shape_of(double across, double down) {
  return std::isnormal(across / down) && across > 0 && down > 0 ? across / down : 1;
}

/// Throws Fault::damaged_file if a size is empty, or far above that of any scan. This keeps a
/// damaged header from asking for absurd amounts of work.
void check_dimensions(Size size);

/// Returns `bytes`, the memory that a decoder is about to need. Throws Fault::damaged_file if that
/// is past the limit for one image.
std::size_t checked_memory(std::size_t bytes);

enum class MasterFormat { jpeg2000, tiff, jpeg, png, webp, gif, bmp };

}  // namespace platen::imaging
