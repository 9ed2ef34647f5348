#include "imaging/transform/rotate.hpp"

#include <cmath>
#include <cstring>
#include <numbers>

#include "imaging/vips/glue.hpp"
#include "support/concurrency/lane.hpp"

namespace platen::imaging {
namespace {

/// A whole strip of the result would need most of the source at once; a square needs a square.
constexpr Pixels square_side = 128;

vips::Image turned(vips::Image image, double degrees, Size size) {
  if (vips_image_hasalpha(image.get()) == 0)
    image = vips::operate(vips_bandjoin_const1, image, 255.0);
  // A transparent margin smooths the edges.
  constexpr int margin = 2;
  image = vips::operate(vips_embed, image, margin, margin, image->Xsize + (2 * margin),
                        image->Ysize + (2 * margin));

  const double angle = degrees * std::numbers::pi / 180;
  const auto centre = [](Pixels side) { return static_cast<double>(side - 1) / 2; };
  const std::unique_ptr<VipsArea, decltype(&vips_area_unref)> area(
      VIPS_AREA(vips_array_int_newv(4, 0, 0, static_cast<int>(size.width),
                                    static_cast<int>(size.height))),
      vips_area_unref);
  const vips::Owned<VipsInterpolate> bicubic(vips_interpolate_new("bicubic"));
  return vips::operate(vips_affine, image, std::cos(angle), -std::sin(angle), std::sin(angle),
                       std::cos(angle), "interpolate", bicubic.get(), "oarea", area.get(), "idx",
                       -centre(image->Xsize), "idy", -centre(image->Ysize), "odx",
                       centre(size.width), "ody", centre(size.height));
}

class RotatedRows final : public Rows {
 public:
  RotatedRows(vips::Image image, Size size, Layout layout)
      : Rows(size, layout),
        image_(std::move(image)),
        region_(image_),
        strip_({size.width, std::min(square_side, size.height)}, layout) {}

  const std::uint8_t* next() override {
    if (row_ % square_side == 0) fill_strip();
    return strip_.at(0, row_++ % square_side);
  }

 private:
  void fill_strip() {
    Lane::checkpoint();
    for (Pixels x = 0; x < size().width; x += square_side) {
      const Rect square = Rect{x, row_, square_side, square_side}.clipped_to(Rect::of(size()));
      vips::check(region_.prepare(square) ? 0 : -1, Fault::system, "cannot rotate the picture");
      for (Pixels y = 0; y < square.height; ++y) {
        std::memcpy(strip_.at(x, y), region_.at(x, row_ + y), layout().bytes(square.width));
      }
    }
  }

  vips::Image image_;
  vips::RegionReader region_;
  Raster strip_;
  Pixels row_ = 0;
};

}  // namespace

RowsPointer rotate(RowsPointer source, double degrees, Size size,
                   const std::filesystem::path& scratch_folder) {
  return std::make_unique<RotatedRows>(
      turned(vips::image_from(*source, scratch_folder), degrees, size), size,
      Layout{source->layout().colours, true});
}

std::size_t rotate_memory(Size size) {
  constexpr std::size_t buffers_of_libvips = 4 << 20;
  return (size.width * square_side * 4) + buffers_of_libvips;
}

}  // namespace platen::imaging
