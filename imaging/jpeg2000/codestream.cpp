#include "imaging/jpeg2000/codestream.hpp"

#include <algorithm>
#include <optional>

#include "imaging/readers/reader.hpp"

namespace platen::imaging::jpeg2000 {
namespace {

constexpr std::uint64_t least_part_length = 12;
constexpr Pixels most_tiles = 65'535;

int marker_at(const ByteSource& source, std::uint64_t offset) {
  return Fields(source.read(offset, 2), "marker").u16();
}

void read_sizes(std::string_view body, Codestream& codestream) {
  Fields fields(body, "SIZ segment");
  codestream.capabilities = fields.u16();
  const Size extent{fields.u32(), fields.u32()};
  const Size origin{fields.u32(), fields.u32()};
  const Size tile{fields.u32(), fields.u32()};
  const Size tile_origin{fields.u32(), fields.u32()};
  codestream.image = Rect::between(origin.width, origin.height, extent.width, extent.height);
  codestream.first_tile = Rect::of(tile).moved(tile_origin.width, tile_origin.height);
  check_dimensions(codestream.image.size());
  if (extent.longer_side() > INT32_MAX || !tile_origin.fits_in(origin) ||
      codestream.first_tile.clipped_to(codestream.image).empty() ||
      codestream.tile_counts().area() > most_tiles) {
    fail(Fault::damaged_file, "the tile grid does not fit the image");
  }

  const std::size_t count = fields.u16();
  if (count == 0 || count > most_components) {
    fail(Fault::damaged_file, "it has {} components, and 1 to {} are supported", count,
         most_components);
  }
  while (codestream.components.size() < count) {
    const int depth = fields.u8();
    const Component component{(depth & 0x7f) + 1, depth >= 0x80, {fields.u8(), fields.u8()}};
    if (component.bits > 31 || component.step.area() == 0) {
      fail(Fault::damaged_file, "a component has an impossible depth or subsampling");
    }
    codestream.components.push_back(component);
  }
}

/// Takes the segments of one kind out of a header, in the order of their index byte.
std::vector<std::string> take_indexed(std::vector<Segment>& header, Marker marker) {
  std::vector<std::string> bodies;
  for (Segment& segment : header) {
    if (segment.marker == marker && !segment.body.empty())
      bodies.push_back(std::move(segment.body));
  }
  std::erase_if(header, [&](const Segment& segment) { return segment.marker == marker; });
  std::ranges::stable_sort(bodies, {},
                           [](const auto& b) { return static_cast<std::uint8_t>(b[0]); });
  return bodies;
}

/// The start of a tile-part. Its length is 0 if it runs to the end of the codestream.
std::optional<TilePart> part_at(const ByteSource& source, std::uint64_t offset) {
  const std::string bytes = source.read_at_most(offset, least_part_length);
  Fields fields(bytes, "SOT segment");
  if (bytes.size() < least_part_length || fields.u16() != SOT || fields.u16() != 10) {
    return std::nullopt;
  }
  return TilePart{fields.number(2), {offset, fields.number(4)}};
}

/// From the table of tile-part lengths, which saves a read for each. Nothing if it is absent or,
/// as some encoders leave it, wrong.
std::optional<std::vector<TilePart>> listed_parts(const ByteSource& source, ByteRange data,
                                                  const std::vector<std::string>& tables) {
  std::vector<TilePart> parts;
  std::uint64_t offset = data.offset;
  for (const std::string& table : tables) {
    if (table.size() < 2) return std::nullopt;
    Fields fields(table, "TLM segment");
    const int style = fields.u16();
    const std::size_t index_bytes = (style >> 4) & 3;
    const std::size_t length_bytes = (style & 0x40) != 0 ? 4 : 2;
    while (fields.rest().size() >= index_bytes + length_bytes) {
      const std::size_t tile = index_bytes == 0 ? parts.size() : fields.number(index_bytes);
      parts.push_back({tile, {offset, fields.number(length_bytes)}});
      if (parts.back().bytes.length < least_part_length) return std::nullopt;
      offset = parts.back().bytes.end();
    }
  }
  if (parts.empty() || offset + 2 > data.end() || marker_at(source, offset) != EOC) {
    return std::nullopt;
  }
  const auto last = part_at(source, parts.back().bytes.offset);
  if (!last || last->tile != parts.back().tile) return std::nullopt;
  return parts;
}

std::vector<TilePart> walk_parts(const ByteSource& source, ByteRange data) {
  std::vector<TilePart> parts;
  std::uint64_t offset = data.offset;
  while (auto part = part_at(source, offset)) {
    if (part->bytes.length == 0) part->bytes.length = data.end() - 2 - offset;
    source.require(offset, part->bytes.length);
    if (part->bytes.length < least_part_length) break;
    offset = part->bytes.end();
    parts.push_back(std::move(*part));
  }
  if (offset + 2 > source.size()) {
    fail(Fault::damaged_file, "the file is truncated: the codestream has no end marker");
  }
  if (marker_at(source, offset) != EOC) {
    fail(Fault::damaged_file, "the codestream is damaged or incomplete at byte {}", offset);
  }
  return parts;
}

void hand_out_packet_headers(const std::vector<std::string>& segments,
                             std::vector<TilePart>& parts) {
  std::string all;
  for (const std::string& body : segments) all.append(body, 1);
  Fields fields(all, "PPM segment");
  for (TilePart& part : parts) {
    if (!fields.done()) part.packet_headers = fields.take(fields.u32());
  }
}

}  // namespace

std::vector<Segment> read_segments(const ByteSource& source, std::uint64_t& offset,
                                   std::uint64_t end, Marker last) {
  std::vector<Segment> segments;
  for (;;) {
    source.require(offset, 2);
    const std::string start = source.read_at_most(offset, 4);
    Fields fields(start, "last marker segment of the truncated file");
    const int marker = fields.u16();
    if (marker == last) return segments;
    const bool stands_alone = marker >= 0xff30 && marker <= 0xff3f;
    const int length = stands_alone ? 0 : fields.u16();
    source.require(offset, 2 + length);
    if (marker < 0xff30 || (length < 2 && !stands_alone) || offset + 2 + length > end) {
      fail(Fault::damaged_file, "the codestream is damaged or incomplete at byte {}", offset);
    }
    if (!stands_alone && marker != COM && marker != PLT && marker != PLM) {
      segments.push_back({marker, source.read(offset + 4, length - 2)});
    }
    offset += 2 + length;
  }
}

Size Codestream::tile_counts() const {
  return {ceil_div(image.right() - first_tile.x, first_tile.width),
          ceil_div(image.bottom() - first_tile.y, first_tile.height)};
}

Rect Codestream::tile_area(std::size_t tile) const {
  const auto [row, column] = std::div(static_cast<Pixels>(tile), tile_counts().width);
  return first_tile.moved(column * first_tile.width, row * first_tile.height).clipped_to(image);
}

std::span<const TilePart> Codestream::parts_of(std::size_t tile) const {
  const auto found = std::ranges::equal_range(parts, tile, {}, &TilePart::tile);
  return {found.begin(), found.end()};
}

Codestream read_codestream(const ByteSource& source, ByteRange bytes) {
  if (marker_at(source, bytes.offset) != SOC || marker_at(source, bytes.offset + 2) != SIZ) {
    fail(Fault::damaged_file, "the codestream does not start with its header");
  }
  Codestream codestream;
  std::uint64_t offset = bytes.offset + 2;
  codestream.header = read_segments(source, offset, bytes.end(), SOT);
  read_sizes(codestream.header.front().body, codestream);
  codestream.header.erase(codestream.header.begin());
  if (std::ranges::count(codestream.header, COD, &Segment::marker) == 0) {
    fail(Fault::damaged_file, "the header has no coding style");
  }

  const ByteRange data{offset, bytes.end() - offset};
  auto listed = listed_parts(source, data, take_indexed(codestream.header, TLM));
  codestream.parts = listed ? std::move(*listed) : walk_parts(source, data);
  hand_out_packet_headers(take_indexed(codestream.header, PPM), codestream.parts);
  std::ranges::stable_sort(codestream.parts, {}, &TilePart::tile);

  const auto tiles = static_cast<std::size_t>(codestream.tile_counts().area());
  for (std::size_t tile = 0; tile < tiles; ++tile) {
    if (codestream.parts_of(tile).empty()) {
      fail(Fault::damaged_file, "tile {} of {} is missing", tile + 1, tiles);
    }
  }
  if (codestream.parts.back().tile >= tiles) {
    fail(Fault::damaged_file, "there are more tiles than the header gives");
  }
  return codestream;
}

}  // namespace platen::imaging::jpeg2000
