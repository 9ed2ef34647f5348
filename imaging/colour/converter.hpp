#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "imaging/pixels/raster.hpp"

namespace platen::imaging {

/// The value is the number of channels.
enum class ColourModel { gray = 1, rgb = 3, cmyk = 4 };

enum class Alpha { none, straight, premultiplied };

/// What the samples of an image file mean.
struct ColourSpace {
  ColourModel model = ColourModel::rgb;
  Alpha alpha = Alpha::none;
  std::string profile;  ///< ICC, or empty.

  [[nodiscard]] int colours() const { return static_cast<int>(model); }
  [[nodiscard]] int channels() const { return colours() + (alpha == Alpha::none ? 0 : 1); }
  [[nodiscard]] Layout output() const {
    return {model == ColourModel::gray ? 1 : 3, alpha != Alpha::none};
  }
};

/// Turns interleaved samples of 8 or 16 bits into 8-bit sRGB. Thread-safe. A profile that is
/// broken, or made for another colour model, is ignored.
class ColourConverter {
 public:
  ColourConverter(const ColourSpace& space, int bits);

  [[nodiscard]] Layout output() const { return space_.output(); }
  [[nodiscard]] int input_channels() const { return space_.channels(); }
  /// True if the samples are 8-bit sRGB or grey already, so `convert` can be skipped.
  [[nodiscard]] bool changes_nothing() const;

  void convert(const void* samples, std::uint8_t* out, Pixels count) const;

 private:
  ColourSpace space_;  ///< Without its profile.
  int bits_;
  std::shared_ptr<void> transform_;  ///< Null if there is no profile to apply.
};

/// Divides the colours by their alpha, in place.
void unpremultiply(std::uint8_t* pixels, Pixels count, Layout layout);

}  // namespace platen::imaging
