#include "imaging/metadata/values.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::imaging::metadata {
namespace {

constexpr std::size_t most_letters = 10'000;

/// Letter case counts, so that a person's keyword such as "Samsung" is kept.
bool is_boilerplate(std::string_view text) {
  constexpr auto whole = std::to_array<std::string_view>(
      {"",         "default",     "Default", "unknown",     "null",   "(null)", "DCIM",
       "SONY DSC", "MINOLTA DSC", "SAMSUNG", "SAMSUNG CSC", "Picasa", "(C)",    "©",
       "dav",      "hdr",         "sdr",     "cof",         "rhdr",   "mde"});
  constexpr auto starts = std::to_array<std::string_view>(
      {"Exif_JPEG", "DCIM\\", "DCIM/", "Created with GIMP", "Created with The GIMP", "oplus_",
       "LEAD Technologies", "File written by Adobe", "ACD Systems Digital", "ImageJ=",
       "Aperio Image", "<?xml", "<OME ", "{\"", "<Samsung ", "<SAMSUNG ", "<KENOX ", "<Digimax "});
  constexpr auto ends = std::to_array<std::string_view>(
      {"DIGITAL CAMERA", "Digital Still Camera", "DIGITAL STILL CAMERA", "CAMERA PICTURES"});
  constexpr std::size_t longest_make = 40;
  text = trim(text, " -_.?*");
  return std::ranges::count(whole, text) > 0 ||
         std::ranges::any_of(starts, [&](auto start) { return text.starts_with(start); }) ||
         (text.size() <= longest_make &&
          std::ranges::any_of(ends, [&](auto end) { return text.ends_with(end); }));
}

std::u32string letters_in_any_encoding(std::string_view bytes) {
  if (is_utf8(bytes)) return letters_of(bytes);
  if (const auto western = to_utf8_or_western(std::string(bytes))) return letters_of(*western);
  std::u32string latin1;
  for (const char byte : bytes) latin1 += static_cast<unsigned char>(byte);
  return latin1;
}

}  // namespace

std::uint64_t big_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (const char byte : bytes) value = (value << 8) | static_cast<unsigned char>(byte);
  return value;
}

std::string without_controls(std::string_view bytes) {
  std::u32string letters = letters_in_any_encoding(bytes.substr(0, bytes.find('\0')));
  letters.resize(std::min(letters.size(), most_letters));
  std::string text;
  char32_t before = 0;
  for (const char32_t letter : letters) {
    const bool is_control = letter < ' ' || (letter >= 0x7f && letter < 0xa0) || letter == 0xfeff ||
                            letter == 0xfffe || letter == 0xffff;
    if (letter == '\r' || (letter == '\n' && before != '\r')) text += '\n';
    if (letter == '\t') text += ' ';
    if (!is_control) append_letter(text, letter);
    before = letter;
  }
  return std::string(trim(text));
}

std::string clean_text(std::string_view bytes) {
  const std::string text = without_controls(bytes);
  return is_boilerplate(text) ? "" : text;
}

void add_text(EmbeddedValue& field, std::string_view bytes, std::string language) {
  if (std::ssize(field.texts) == most_values) return;
  iiif::Text text{std::move(language), clean_text(bytes)};
  if (!text.text.empty() && std::ranges::count(field.texts, text) == 0)
    field.texts.push_back(std::move(text));
}

void add_place(EmbeddedValue& field, std::span<const std::string> parts) {
  EmbeddedValue names;
  for (const std::string& part : parts) add_text(names, part);
  std::string place;
  for (const iiif::Text& name : names.texts) place += (place.empty() ? "" : ", ") + name.text;
  add_text(field, place);
}

std::string iso_date(std::string_view text) {
  text = trim(text);
  const auto take = [&](std::size_t digits) {
    const std::string_view part = text.substr(0, digits);
    if (part.size() < digits || !std::ranges::all_of(part, is_digit)) return 0;
    text.remove_prefix(digits);
    if (text.starts_with('-') || text.starts_with(':')) text.remove_prefix(1);
    return static_cast<int>(parse_integer(part).value_or(0));
  };
  const int year = take(4);
  const unsigned month = take(2);
  const unsigned day = take(2);
  if (year == 0) return {};
  if (!std::chrono::month(month).ok()) return fmt::format("{:04}", year);
  if (!(std::chrono::year(year) / std::chrono::month(month) / std::chrono::day(day)).ok())
    return fmt::format("{:04}-{:02}", year, month);
  return fmt::format("{:04}-{:02}-{:02}", year, month, day);
}

std::optional<double> angle_of(std::span<const double> parts, char hemisphere) {
  const char side = to_lower(hemisphere);
  if (parts.empty() || parts.size() > 3 || !contains("nsew", {&side, 1})) return std::nullopt;
  double degrees = 0;
  double unit = 1;
  for (const double part : parts) degrees += part / std::exchange(unit, unit * 60);
  return side == 's' || side == 'w' ? -degrees : degrees;
}

std::optional<std::pair<double, double>> position_of(std::optional<double> latitude,
                                                     std::optional<double> longitude) {
  if (!latitude || !longitude || (*latitude == 0 && *longitude == 0)) return std::nullopt;
  const bool is_on_globe = std::abs(*latitude) <= 90 && std::abs(*longitude) <= 180;
  return is_on_globe ? std::optional(std::pair(*latitude, *longitude)) : std::nullopt;
}

}  // namespace platen::imaging::metadata
