#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "imaging/metadata/embedded.hpp"
#include "support/error.hpp"

namespace platen::imaging::metadata {

// What the readers of XMP, IPTC and Exif share.

/// A field keeps no more values than this.
constexpr int most_values = 200;

/// Runs `read`, and swallows its Error unless that is transient.
template <class Read>
void ignoring_damage(const Read& read) {
  try {
    read();
  } catch (const Error& error) {
    if (is_transient(error)) throw;
  }
}

std::uint64_t big_endian(std::string_view bytes);

/// Bytes in UTF-8 or else in Latin-1, as trimmed UTF-8 whose only control character ends a line.
std::string without_controls(std::string_view bytes);

/// As `without_controls`, but empty for what cameras and programs write where a person has said
/// nothing.
std::string clean_text(std::string_view bytes);

/// Adds the clean text, unless it is empty or the field has it already.
void add_text(EmbeddedValue& field, std::string_view bytes, std::string language = {});

/// Adds the parts of a place's name, from the smallest to the largest, as one text.
void add_place(EmbeddedValue& field, std::span<const std::string> parts);

/// The date that starts "1914-08-01T10:00", "1914:08:00 10:00" or "19140801", in ISO 8601 and as
/// far as it is valid. Empty if not even the year is.
std::string iso_date(std::string_view text);

/// An angle from its degrees, minutes and seconds, of which the last two are optional. It is
/// negative if the hemisphere is S or W.
std::optional<double> angle_of(std::span<const double> parts, char hemisphere);

/// Nothing for angles that are off the globe, or both zero, as a camera without a fix writes them.
std::optional<std::pair<double, double>> position_of(std::optional<double> latitude,
                                                     std::optional<double> longitude);

}  // namespace platen::imaging::metadata
