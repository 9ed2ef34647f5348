#include "imaging/metadata/png_packets.hpp"

#include <algorithm>
#include <array>

#include <zlib.h>

#include "imaging/metadata/iptc.hpp"
#include "imaging/metadata/values.hpp"
#include "support/text/strings.hpp"

namespace platen::imaging::metadata {
namespace {

constexpr std::array<std::string_view, 4> metadata_chunks{"iTXt", "zTXt", "tEXt", "eXIf"};
constexpr int most_chunks = 200;
constexpr std::uint64_t tail_size = 65536;

/// Empty if the bytes are damaged, or give more than a packet may hold.
std::string inflated(std::string_view bytes) {
  std::string out(std::min(largest_packet, 1100 * bytes.size()), '\0');  // Deflate's best ratio.
  uLongf length = out.size();
  const int status = uncompress(reinterpret_cast<Bytef*>(out.data()), &length,
                                reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  return out.substr(0, status == Z_OK ? length : 0);
}

/// Removes and returns the text up to `end`, which is removed too.
std::string_view take_until(std::string_view& text, char end) {
  const std::string_view taken = text.substr(0, text.find(end));
  text.remove_prefix(std::min(taken.size() + 1, text.size()));
  return taken;
}

/// `rest` is what follows a text chunk's keyword.
std::string text_in_chunk(std::string_view type, std::string_view rest) {
  if (type == "tEXt" || rest.size() < 2) return std::string(rest);
  if (type == "zTXt") return inflated(rest.substr(1));
  const bool is_compressed = rest[0] != 0;
  rest.remove_prefix(2);
  take_until(rest, '\0');  // The language.
  take_until(rest, '\0');  // The keyword in that language.
  return is_compressed ? inflated(rest) : std::string(rest);
}

/// ImageMagick and GIMP write a packet as three lines of heading, and then in hexadecimal.
std::string raw_profile(std::string_view text) {
  for (int line = 0; line < 3; ++line) take_until(text, '\n');
  std::string bytes;
  bool is_high = true;
  for (const char letter : text) {
    const std::size_t digit = std::string_view("0123456789abcdef").find(to_lower(letter));
    if (digit == std::string_view::npos) continue;
    if (is_high) bytes += '\0';
    bytes.back() = static_cast<char>((bytes.back() << 4) | static_cast<int>(digit));
    is_high = !is_high;
  }
  return bytes;
}

void take_chunk(std::string_view type, std::string_view body, Packets& packets) {
  if (type == "eXIf") {
    packets.exif = body;
    return;
  }
  const std::string keyword = to_lower(take_until(body, '\0'));
  const auto profile = [&] { return raw_profile(text_in_chunk(type, body)); };
  if (keyword == "xml:com.adobe.xmp" && packets.xmp.empty())
    packets.xmp = text_in_chunk(type, body);
  if (keyword == "raw profile type xmp" && packets.xmp.empty()) packets.xmp = profile();
  if ((keyword == "raw profile type exif" || keyword == "raw profile type app1") &&
      packets.exif.empty()) {
    packets.exif = profile();
  }
  if ((keyword == "raw profile type iptc" || keyword == "raw profile type 8bim") &&
      packets.iptc.empty()) {
    packets.iptc = profile();
    if (packets.iptc.starts_with("8BIM")) packets.iptc = iptc_in_resources(packets.iptc);
  }
}

/// The pixels may fill thousands of chunks, so the chunks after them are not reached by walking.
/// They are told from pixels by their checksums.
void find_in_tail(std::string_view tail, Packets& packets) {
  for (const std::string_view type : metadata_chunks) {
    std::size_t at = 3;
    for (int tried = 0; tried < most_chunks; ++tried) {
      at = tail.find(type, at + 1);
      if (at == std::string_view::npos) break;
      const std::uint64_t length = big_endian(tail.substr(at - 4, 4));
      if (at + length + 8 <= tail.size() &&
          crc32_z(0, reinterpret_cast<const Bytef*>(&tail[at]), length + 4) ==
              big_endian(tail.substr(at + 4 + length, 4))) {
        take_chunk(type, tail.substr(at + 4, length), packets);
      }
    }
  }
}

}  // namespace

void find_in_png(const ByteSource& image, Packets& packets) {
  std::uint64_t offset = 8;
  for (int chunk = 0; chunk < most_chunks; ++chunk) {
    const std::string head = image.read(offset, 8);
    const std::string type = head.substr(4);
    if (type == "IDAT") break;
    const std::uint64_t length = big_endian(head.substr(0, 4));
    if (std::ranges::count(metadata_chunks, type) > 0 && length <= largest_packet)
      take_chunk(type, image.read(offset + 8, length), packets);
    offset += length + 12;
  }
  offset = std::max(offset, image.size() - std::min(image.size(), tail_size));
  find_in_tail(image.read_at_most(offset, tail_size), packets);
}

}  // namespace platen::imaging::metadata
