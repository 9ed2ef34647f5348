#pragma once

#include <cstdint>
#include <memory>

#include "imaging/pixels/raster.hpp"

namespace platen::imaging {

/// A picture that is read once, row by row from the top. Each step of rendering is a Rows that
/// reads from the step before, so a page of any size passes through in the memory of a strip.
class Rows {
 public:
  Rows(Size size, Layout layout) : size_(size), layout_(layout) {}
  virtual ~Rows() = default;

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] Layout layout() const { return layout_; }
  [[nodiscard]] std::size_t row_bytes() const { return layout_.bytes(size_.width); }

  /// The next row, valid until the next call. Call it no more often than there are rows.
  virtual const std::uint8_t* next() = 0;

 private:
  Size size_;
  Layout layout_;
};

using RowsPointer = std::unique_ptr<Rows>;

}  // namespace platen::imaging
