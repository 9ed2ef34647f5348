#include "imaging/tiff/jpeg_tile.hpp"

namespace platen::imaging::tiff {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view start_marker = "\xff\xd8";
constexpr std::string_view end_marker = "\xff\xd9";

// In a TIFF the colour space is in a tag. A JPEG file has to say it in a segment.
constexpr std::string_view jfif_segment = "\xff\xe0\0\x10JFIF\0\1\1\0\0\1\0\1\0\0"sv;
constexpr std::string_view adobe_rgb_segment = "\xff\xee\0\016Adobe\0\144\0\0\0\0\0"sv;

int byte_at(std::string_view bytes, std::size_t i) {
  return static_cast<unsigned char>(bytes[i]);
}

int word_at(std::string_view bytes, std::size_t i) {
  return (byte_at(bytes, i) << 8) | byte_at(bytes, i + 1);
}

struct Header {
  bool has_frame = false;
  bool has_quantisation = false;
  bool has_huffman = false;
};

/// Copies segments up to the scan or the end. Application segments are left out, since they could
/// contradict the TIFF. False for anything that browsers might not show.
bool copy_segments(std::string_view& in, std::string& out, Size size, Header& header) {
  if (!in.starts_with(start_marker)) return false;
  in.remove_prefix(2);
  while (in.size() >= 4 && byte_at(in, 0) == 0xff && byte_at(in, 1) != 0xda) {
    const int marker = byte_at(in, 1);
    const std::size_t length = 2 + word_at(in, 2);
    if (length < 4 || length > in.size()) return false;
    if (marker >= 0xc0 && marker <= 0xc2) {
      if (length < 10 || byte_at(in, 4) != 8 || Size{word_at(in, 7), word_at(in, 5)} != size) {
        return false;
      }
      header.has_frame = true;
    }
    header.has_huffman = header.has_huffman || marker == 0xc4;
    header.has_quantisation = header.has_quantisation || marker == 0xdb;
    if (marker < 0xe0) out += in.substr(0, length);
    in.remove_prefix(length);
  }
  return true;
}

/// A marker inside the scan is damage, which decoding the tile will then report.
bool is_one_whole_scan(std::string_view scan) {
  if (scan.size() < 4 || !scan.starts_with("\xff\xda")) return false;
  std::size_t i = scan.find('\xff', 2 + word_at(scan, 2));
  for (; i < scan.size() - 2; i = scan.find('\xff', i + 2)) {
    const int next = byte_at(scan, i + 1);
    if (next != 0 && (next & 0xf8) != 0xd0) return false;  // Stuffing, or a restart marker.
  }
  return i == scan.size() - 2 && scan.ends_with(end_marker);
}

}  // namespace

std::optional<std::string> complete_jpeg_tile(std::string_view tables, std::string_view tile,
                                              Size size, bool is_rgb) {
  std::string file(start_marker);
  file.reserve(tables.size() + tile.size() + jfif_segment.size());
  file += is_rgb ? adobe_rgb_segment : jfif_segment;
  Header header;
  if (!tables.empty() && !copy_segments(tables, file, size, header)) return std::nullopt;
  if (!copy_segments(tile, file, size, header) || !is_one_whole_scan(tile) || !header.has_frame ||
      !header.has_quantisation || !header.has_huffman) {
    return std::nullopt;
  }
  return file += tile;
}

}  // namespace platen::imaging::tiff
