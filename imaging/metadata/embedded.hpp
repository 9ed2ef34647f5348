#pragma once

#include <optional>
#include <string>
#include <utility>

#include "iiif/presentation/text.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging {

/// One field of an image's own metadata. Both members are empty if the image does not give it.
struct EmbeddedValue {
  std::string standard;  ///< "XMP", "IPTC" or "Exif".
  iiif::Texts texts;
};

/// What an image file says about its picture.
struct EmbeddedMetadata {
  EmbeddedValue title;
  EmbeddedValue creators;
  EmbeddedValue description;
  EmbeddedValue subjects;
  /// When the picture was made, as YYYY, YYYY-MM or YYYY-MM-DD. The times that a file gives for its
  /// modification and digitisation are never used.
  EmbeddedValue date;
  EmbeddedValue place;
  EmbeddedValue rights;  ///< A statement in words.
  EmbeddedValue rights_url;
  EmbeddedValue credit;
  /// The camera's latitude and longitude, in degrees.
  std::optional<std::pair<double, double>> position;
};

/// Takes each field from the first of XMP, IPTC and Exif that gives it, and reads no pixels.
/// Damaged metadata leaves fields empty. Only a transient failure of the source is thrown.
EmbeddedMetadata read_embedded_metadata(const ByteSource& image);

}  // namespace platen::imaging
