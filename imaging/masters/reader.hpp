#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "iiif/image/source_window.hpp"
#include "imaging/masters/block_grid.hpp"
#include "imaging/pixels/orientation.hpp"
#include "imaging/pixels/rows.hpp"

namespace platen::imaging {

// What a format's reader provides. All of it is thread-safe, refers to a ByteSource that must
// outlive it, gives pixels as they are stored (not yet upright), and throws Fault::bad_master.

/// A level of which any block can be decoded alone.
class BlockDecoder {
 public:
  virtual ~BlockDecoder() = default;
  [[nodiscard]] virtual const BlockGrid& grid() const = 0;
  /// `block` is one of the grid's.
  [[nodiscard]] virtual Raster decode(const Rect& block) const = 0;
  /// Decodes only `part` of a block, into `out` at (x, y). False if that would save nothing.
  virtual bool decode_part(const Rect& /*block*/, const Rect& /*part*/, Raster& /*out*/,
                           Pixels /*x*/, Pixels /*y*/) const {
    return false;
  }
  /// A JPEG file of exactly this window, if the master stores one.
  [[nodiscard]] virtual std::optional<std::string> stored_jpeg(const Rect& /*window*/) const {
    return std::nullopt;
  }
};

/// A level that can only be decoded from the top.
class StreamDecoder {
 public:
  virtual ~StreamDecoder() = default;
  using TakeRow = std::function<void(Pixels y, const std::uint8_t* pixels)>;

  /// Calls `take` with each row. It may start again from row 0.
  virtual void decode(const TakeRow& take) const = 0;
};

struct StoredLevel {
  iiif::Level geometry;
  std::unique_ptr<const BlockDecoder> blocks;  ///< One of these two is set.
  std::unique_ptr<const StreamDecoder> stream;
};

/// How a JPEG 2000 makes each level from the one before.
struct Wavelet {
  bool is_reversible = false;  ///< 5/3 in integers, rather than 9/7.
  bool mixes_colours = false;  ///< It acts on luma and chroma.
  BlockGrid tiles;             ///< Of the full image. Each is transformed alone.
};

struct StoredImage {
  Layout layout;
  Orientation orientation;
  std::vector<StoredLevel> levels;  ///< The full image first, then ever coarser.
  double dpi = 0;                   ///< Across; 0 if the file does not say.
  std::optional<Wavelet> wavelet;   ///< If it accounts for all the levels.
};

/// Far above any scan. It keeps a damaged header from asking for absurd amounts of work.
void check_dimensions(Size size);

/// Returns what a decoder is about to need, unless that is past the limit for one master.
std::size_t checked_memory(std::size_t bytes);

}  // namespace platen::imaging
