#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "support/io/byte_source.hpp"

namespace platen::imaging::metadata {

/// A packet of more bytes than this is passed over.
constexpr std::uint64_t largest_packet = 4 << 20;

// What the two packets start with in a JPEG.
constexpr std::string_view xmp_name{"http://ns.adobe.com/xap/1.0/\0", 29};
constexpr std::string_view exif_name{"Exif\0\0", 6};
/// What the body of a JP2's box of XMP starts with.
constexpr std::string_view xmp_uuid =
    "\xbe\x7a\xcf\xcb\x97\xa9\x42\xe8\x9c\x71\x99\x94\x91\xe3\xaf\xac";

/// The metadata in an image file, still encoded. A member is empty if the file has no such packet.
struct Packets {
  std::string xmp;
  std::string iptc;      ///< Data sets of the Information Interchange Model.
  std::string exif;      ///< Starts with a TIFF header.
  bool is_tiff = false;  ///< Then the file itself holds the Exif tags.
};

/// Returns what it has found before any damage. Throws only a transient failure of the source.
Packets find_packets(const ByteSource& image);

}  // namespace platen::imaging::metadata
