#include "imaging/metadata/packets.hpp"

#include "imaging/masters/formats.hpp"
#include "imaging/metadata/iptc.hpp"
#include "imaging/metadata/png_packets.hpp"
#include "imaging/metadata/tags.hpp"
#include "imaging/metadata/values.hpp"
#include "support/io/little_endian.hpp"
#include "support/text/strings.hpp"

namespace platen::imaging::metadata {
namespace {

using namespace std::string_view_literals;

constexpr int most_segments = 1000;

void find_in_jpeg(const ByteSource& image, Packets& packets) {
  constexpr auto photoshop_name = "Photoshop 3.0\0"sv;
  std::string resources;  // They may run over several segments.
  std::uint64_t offset = 2;
  for (int segment = 0; segment < most_segments; ++segment) {
    const std::string head = image.read_at_most(offset, 4);
    if (head.size() < 4 || head[0] != '\xff' || head[1] == '\xda') break;
    if (head[1] == '\xff') {  // Padding.
      ++offset;
      continue;
    }
    const std::uint64_t length = big_endian(head.substr(2));
    if (length < 2) break;
    if (head[1] == '\xe1' || head[1] == '\xed') {
      const std::string body = image.read_at_most(offset + 4, length - 2);
      if (body.starts_with(xmp_name) && packets.xmp.empty())
        packets.xmp = body.substr(xmp_name.size());
      if (body.starts_with(exif_name) && packets.exif.empty()) packets.exif = body;
      if (body.starts_with(photoshop_name) && resources.size() < largest_packet)
        resources += body.substr(photoshop_name.size());
    }
    offset += 2 + length;
  }
  packets.iptc = iptc_in_resources(resources);
}

void find_in_tiff(const ByteSource& image, Packets& packets) {
  constexpr int xmp_tag = 700;
  constexpr int iptc_tag = 33723;
  constexpr int photoshop_tag = 34377;
  packets.is_tiff = true;
  const Tags tags(image);
  packets.xmp = tags.bytes(xmp_tag);
  packets.iptc = tags.bytes(iptc_tag);
  if (packets.iptc.empty()) packets.iptc = iptc_in_resources(tags.bytes(photoshop_tag));
}

void take_uuid_box(std::string_view body, Packets& packets) {
  const std::string_view uuid = body.substr(0, 16);
  body.remove_prefix(uuid.size());
  if (uuid == xmp_uuid) packets.xmp = body;
  if (uuid == "JpgTiffExif->JP2" ||
      uuid == "\x05\x37\xcd\xab\x9d\x0c\x44\x31\xa7\x2a\xfa\x56\x1f\x2a\x11\x3e") {
    packets.exif = body;
  }
  if (uuid == "\x33\xc7\xa4\xd2\xb8\x1d\x47\x23\xa0\xba\xf1\xa3\xe0\x97\xad\x38")
    packets.iptc = body;
  if (body.starts_with("8BIM") && packets.iptc.empty()) packets.iptc = iptc_in_resources(body);
}

void find_in_jp2(const ByteSource& image, Packets& packets) {
  if (image.read(0, 1) == "\xff") return;  // A bare codestream has no boxes.
  std::uint64_t offset = 0;
  for (int box = 0; box < most_segments && offset + 16 <= image.size(); ++box) {
    const std::string head = image.read(offset, 16);
    std::uint64_t length = big_endian(head.substr(0, 4));
    const std::uint64_t header = length == 1 ? 16 : 8;
    if (length == 1) length = big_endian(head.substr(8));
    if (length == 0) length = image.size() - offset;
    if (length < header || length > image.size() - offset) return;
    const std::string type = head.substr(4, 4);
    if ((type == "uuid" || type == "xml ") && length <= largest_packet) {
      const std::string body = image.read(offset + header, length - header);
      if (type == "uuid") {
        take_uuid_box(body, packets);
      } else if (packets.xmp.empty() && contains(body, "adobe:ns:meta/")) {
        packets.xmp = body;
      }
    }
    offset += length;
  }
}

void find_in_webp(const ByteSource& image, Packets& packets) {
  if (image.read(12, 4) != "VP8X") return;  // Only the extended format has further chunks.
  std::uint64_t offset = 12;
  for (int chunk = 0; chunk < most_segments && offset + 8 <= image.size(); ++chunk) {
    const std::string head = image.read(offset, 8);
    const std::uint64_t length = read_little_endian(head.substr(4));
    if (length <= largest_packet) {
      if (head.starts_with("XMP ")) packets.xmp = image.read(offset + 8, length);
      if (head.starts_with("EXIF")) packets.exif = image.read(offset + 8, length);
    }
    offset += 8 + length + (length % 2);
  }
}

/// Looks only near the start, since the blocks of a GIF's pixels cannot be skipped at once.
void find_in_gif(const ByteSource& image, Packets& packets) {
  constexpr auto extension = "\x21\xff\x0bXMP DataXMP"sv;
  const std::size_t start = image.read_at_most(0, 4096).find(extension);
  if (start == std::string::npos) return;
  const std::string rest = image.read_at_most(start + extension.size(), largest_packet);
  packets.xmp = rest.substr(0, rest.find("\x01\xff\xfe"));
}

}  // namespace

Packets find_packets(const ByteSource& image) {
  Packets packets;
  ignoring_damage([&] {
    const auto format = detect_format(image);
    if (format == MasterFormat::jpeg) find_in_jpeg(image, packets);
    if (format == MasterFormat::tiff) find_in_tiff(image, packets);
    if (format == MasterFormat::jpeg2000) find_in_jp2(image, packets);
    if (format == MasterFormat::png) find_in_png(image, packets);
    if (format == MasterFormat::webp) find_in_webp(image, packets);
    if (format == MasterFormat::gif) find_in_gif(image, packets);
  });
  // Writers differ on whether the name belongs to the packet outside JPEG.
  if (packets.exif.starts_with(exif_name)) packets.exif.erase(0, exif_name.size());
  return packets;
}

}  // namespace platen::imaging::metadata
