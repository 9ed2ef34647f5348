#include "iiif/image/request.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::iiif {
namespace {

constexpr Pixels any_side = 1'000'000;

/// In the order of Format.
constexpr std::array<FormatFacts, 7> formats{{
    {Format::jpg, "jpg", "image/jpeg", 65'500, false},
    {Format::png, "png", "image/png", any_side, true},
    {Format::webp, "webp", "image/webp", 16'383, true},
    {Format::tif, "tif", "image/tiff", any_side, true},
    {Format::gif, "gif", "image/gif", 65'535, true},
    {Format::jp2, "jp2", "image/jp2", any_side, true},
    {Format::pdf, "pdf", "application/pdf", 65'500, false},
}};

[[noreturn]] void refuse(std::string_view parameter, std::string_view text, std::string_view why) {
  fail(Fault::bad_request, "The {} \"{}\" is not valid: {}.", parameter,
       printable(text.substr(0, 100)), why);
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Saturates above any image's side: a huge region is clipped and a huge size refused, like others.
std::optional<Pixels> parse_whole(std::string_view text) {
  constexpr Pixels ceiling = Pixels{1} << 31;
  if (text.empty() || !std::ranges::all_of(text, is_digit)) return std::nullopt;
  Pixels value = 0;
  for (const char digit : text) value = std::min((value * 10) + (digit - '0'), ceiling);
  return value;
}

std::optional<Decimal> parse_decimal(std::string_view text) {
  const auto point = text.find('.');
  const std::string_view fraction = point == std::string_view::npos ? "" : text.substr(point + 1);
  const auto whole = point == 0 && !fraction.empty() ? 0 : parse_whole(text.substr(0, point));
  if (!whole || !std::ranges::all_of(fraction, is_digit)) return std::nullopt;

  Decimal value{*whole * Decimal::one};
  std::int64_t place = Decimal::one;
  for (const char digit : fraction) value.billionths += (digit - '0') * (place /= 10);
  // A number too small to hold is still not zero.
  if (value.billionths == 0 && fraction.find_first_not_of('0') != std::string_view::npos) {
    value.billionths = 1;
  }
  return value;
}

RegionParameter parse_region(std::string_view text) {
  using Form = RegionParameter::Form;
  if (text == "full") return {.form = Form::full};
  if (text == "square") return {.form = Form::square};

  constexpr std::string_view forms = "use full, square, x,y,w,h in whole pixels, or pct:x,y,w,h";
  std::string_view numbers = text;
  RegionParameter region{.form = take_prefix(numbers, "pct:") ? Form::percent : Form::pixels};
  const auto parts = split(numbers, ',');
  if (parts.size() != 4) refuse("region", text, forms);

  std::array<std::int64_t, 4> values{};
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (region.form == Form::percent) {
      const auto percent = parse_decimal(parts[i]);
      if (!percent) refuse("region", text, forms);
      region.percent[i] = *percent;
      values[i] = percent->billionths;
    } else {
      const auto pixels = parse_whole(parts[i]);
      if (!pixels) refuse("region", text, forms);
      values[i] = *pixels;
    }
  }
  if (values[2] == 0 || values[3] == 0) refuse("region", text, "its width or height is zero");
  if (region.form == Form::pixels) region.pixels = {values[0], values[1], values[2], values[3]};
  return region;
}

/// The forms after any `^`.
std::optional<SizeParameter> parse_size_form(std::string_view text) {
  using Form = SizeParameter::Form;
  if (text == "full") return SizeParameter{.form = Form::full};
  if (text == "max") return SizeParameter{.form = Form::max};
  if (take_prefix(text, "pct:")) {
    const auto percent = parse_decimal(text);
    if (!percent || percent->billionths == 0) return std::nullopt;
    return SizeParameter{.form = Form::percent, .percent = *percent};
  }
  const bool confined = take_prefix(text, "!");
  const auto parts = split(text, ',');
  if (parts.size() != 2) return std::nullopt;
  const Size pixels{parse_whole(parts[0]).value_or(0), parse_whole(parts[1]).value_or(0)};
  if (pixels.width > 0 && pixels.height > 0) {
    return SizeParameter{.form = confined ? Form::confined : Form::exact, .pixels = pixels};
  }
  if (confined) return std::nullopt;
  if (pixels.width > 0 && parts[1].empty()) {
    return SizeParameter{.form = Form::width, .pixels = pixels};
  }
  if (pixels.height > 0 && parts[0].empty()) {
    return SizeParameter{.form = Form::height, .pixels = pixels};
  }
  return std::nullopt;
}

SizeParameter parse_size(Version version, std::string_view text) {
  using Form = SizeParameter::Form;
  std::string_view form = text;
  const bool caret = take_prefix(form, "^");
  auto size = parse_size_form(form);
  if (!size) {
    refuse("size", text, R"(use max, "w,", ",h", "w,h", "!w,h" or pct:n, with numbers above 0)");
  }
  if (version == Version::v2 && caret) refuse("size", text, "^ belongs to Image API 3.0");
  if (version == Version::v3 && size->form == Form::full) {
    refuse("size", text, "Image API 3.0 calls it max");
  }
  size->may_upscale = version == Version::v2 ? size->form != Form::max : caret;
  return *size;
}

Rotation parse_rotation(std::string_view text) {
  constexpr std::int64_t full_turn = 4 * Rotation::right_angle;
  std::string_view number = text;
  const bool mirrored = take_prefix(number, "!");
  const auto degrees = parse_decimal(number);
  if (!degrees || degrees->billionths > full_turn) {
    refuse("rotation", text, "use degrees from 0 to 360, after a ! to mirror");
  }
  return {mirrored, {degrees->billionths % full_turn}};
}

Quality parse_quality(std::string_view text) {
  if (text == "default" || text == "color") return Quality::color;
  if (text == "gray") return Quality::gray;
  if (text == "bitonal") return Quality::bitonal;
  refuse("quality", text, "use default, color, gray or bitonal");
}

Format parse_format(std::string_view text) {
  for (const FormatFacts& facts : formats) {
    if (facts.extension == text) return facts.format;
  }
  refuse("format", text, "end the request with .jpg, .png, .webp, .tif, .gif, .jp2 or .pdf");
}

}  // namespace

std::string Decimal::text() const {
  std::string digits = fmt::format("{}.{:09}", billionths / one, billionths % one);
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.back() == '.') digits.pop_back();
  return digits;
}

const FormatFacts& facts_of(Format format) {
  return formats[static_cast<std::size_t>(format)];
}

ImageRequest parse_image_request(Version version, std::string_view region, std::string_view size,
                                 std::string_view rotation, std::string_view quality_and_format) {
  const auto dot = quality_and_format.rfind('.');
  return {parse_region(region), parse_size(version, size), parse_rotation(rotation),
          parse_quality(quality_and_format.substr(0, dot)),
          parse_format(dot == std::string_view::npos ? "" : quality_and_format.substr(dot + 1))};
}

}  // namespace platen::iiif
