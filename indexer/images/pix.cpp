#include "indexer/images/pix.hpp"

#include <cstring>
#include <vector>

#include <leptonica/allheaders.h>

namespace platen::indexer {
namespace {

/// With its bytes in order, a colour pixel is red, green, blue and one that is unused.
void copy_row(const std::uint8_t* from, std::size_t from_step, std::uint8_t* to,
              std::size_t to_step, Pixels width) {
  if (from_step == to_step) {
    std::memcpy(to, from, width * to_step);
    return;
  }
  for (Pixels x = 0; x < width; ++x) std::memcpy(to + (x * to_step), from + (x * from_step), 3);
}

std::uint8_t* row_of(Pix* pix, Pixels y) {
  return reinterpret_cast<std::uint8_t*>(pixGetData(pix) + (y * pixGetWpl(pix)));
}

class PixRows final : public imaging::Rows {
 public:
  explicit PixRows(PixPointer pix)
      : Rows({pixGetWidth(pix.get()), pixGetHeight(pix.get())},
             {pixGetDepth(pix.get()) == 8 ? 1 : 3}),
        pix_(std::move(pix)),
        row_(row_bytes()) {
    pixEndianByteSwap(pix_.get());
  }

  const std::uint8_t* next() override {
    copy_row(row_of(pix_.get(), y_++), pixGetDepth(pix_.get()) / 8, row_.data(), layout().colours,
             size().width);
    return row_.data();
  }

 private:
  PixPointer pix_;
  std::vector<std::uint8_t> row_;
  Pixels y_ = 0;
};

}  // namespace

void FreePix::operator()(Pix* pix) const {
  pixDestroy(&pix);
}

PixPointer own(Pix* pix) {
  if (!pix) throw std::bad_alloc();
  return PixPointer(pix);
}

PixPointer pix_of(imaging::Rows& rows) {
  const auto [width, height] = rows.size();
  const int depth = rows.layout().colours == 1 ? 8 : 32;
  PixPointer pix = own(pixCreate(static_cast<int>(width), static_cast<int>(height), depth));
  for (Pixels y = 0; y < height; ++y)
    copy_row(rows.next(), rows.layout().colours, row_of(pix.get(), y), depth / 8, width);
  pixEndianByteSwap(pix.get());
  return pix;
}

imaging::RowsPointer rows_of(PixPointer pix) {
  return std::make_unique<PixRows>(std::move(pix));
}

}  // namespace platen::indexer
