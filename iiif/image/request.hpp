#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "iiif/version.hpp"
#include "support/geometry.hpp"

namespace platen::iiif {

/// A number from a request, in fixed point, so that geometry is exact on every machine.
struct Decimal {
  static constexpr std::int64_t one = 1'000'000'000;
  std::int64_t billionths = 0;

  /// Without trailing zeros.
  [[nodiscard]] std::string text() const;
  bool operator==(const Decimal&) const = default;
};

struct RegionParameter {
  enum class Form { full, square, pixels, percent };
  Form form = Form::full;
  Rect pixels;
  std::array<Decimal, 4> percent{};  ///< x, y, width, height
};

struct SizeParameter {
  enum class Form { full, max, width, height, percent, exact, confined };
  Form form = Form::max;
  bool may_upscale = false;  ///< `^` in 3.0; in 2.1, all forms but `max`.
  Size pixels;
  Decimal percent;
};

struct Rotation {
  bool mirrored = false;
  Decimal degrees;  ///< Clockwise, from 0 to less than 360.

  [[nodiscard]] bool is_right_angle() const { return degrees.billionths % right_angle == 0; }
  [[nodiscard]] int quarter_turns() const {
    return static_cast<int>(degrees.billionths / right_angle);
  }
  bool operator==(const Rotation&) const = default;

  static constexpr std::int64_t right_angle = 90 * Decimal::one;
};

/// A request for `default` is parsed as `color`: all the colour that the image has.
enum class Quality { color, gray, bitonal };

enum class Format { jpg, png, webp, tif, gif, jp2, pdf };

struct FormatFacts {
  Format format;
  std::string_view extension;
  std::string_view media_type;
  Pixels longest_side;
  bool has_alpha;
};

const FormatFacts& facts_of(Format format);

/// The parameters of an Image API request, parsed but not yet checked against any image.
struct ImageRequest {
  RegionParameter region;
  SizeParameter size;
  Rotation rotation;
  Quality quality = Quality::color;
  Format format = Format::jpg;
};

/// Parses the four percent-decoded path segments after the identifier. Throws Fault::bad_request
/// with a sentence that names the parameter.
ImageRequest parse_image_request(Version version, std::string_view region, std::string_view size,
                                 std::string_view rotation, std::string_view quality_and_format);

}  // namespace platen::iiif
