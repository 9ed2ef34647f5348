#pragma once

#include "imaging/pixels/raster.hpp"
#include "support/geometry.hpp"

namespace platen::imaging {

/// One of the eight ways to view stored pixels: transpose them, then flip the result. An image
/// file's own orientation and a request's mirroring and quarter turns combine into one Orientation.
struct Orientation {
  bool transpose = false;
  bool flip_x = false;
  bool flip_y = false;

  /// From an EXIF or TIFF tag. A value outside 1 to 8 means upright.
  static Orientation from_tag(int tag);

  [[nodiscard]] Orientation mirrored() const { return {transpose, !flip_x, flip_y}; }
  /// Clockwise.
  [[nodiscard]] Orientation turned(int quarters) const;

  /// The view is the stored picture, mirrored if `is_mirrored`, and then turned clockwise by
  /// `quarter_turns`.
  [[nodiscard]] bool is_mirrored() const { return transpose != (flip_x != flip_y); }
  [[nodiscard]] int quarter_turns() const;

  /// Converts a stored size to the view's size, or back.
  [[nodiscard]] Size apply(Size size) const { return transpose ? size.transposed() : size; }
  [[nodiscard]] Rect to_view(Rect rect, Size stored) const;
  [[nodiscard]] Rect to_stored(Rect rect, Size stored) const;
  [[nodiscard]] Raster to_view(Raster stored) const;

  bool operator==(const Orientation&) const = default;
};

}  // namespace platen::imaging
