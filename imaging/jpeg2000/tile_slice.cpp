#include "imaging/jpeg2000/tile_slice.hpp"

#include <algorithm>
#include <cstring>

#include "imaging/jpeg2000/coding_style.hpp"

namespace platen::imaging::jpeg2000 {
namespace {

constexpr std::string_view end_marker = "\xff\xd9";

/// A tile's parts, joined.
struct Tile {
  std::vector<Segment> header;
  std::vector<ByteRange> data;
};

Tile read_tile(const ByteSource& master, std::span<const TilePart> parts) {
  Tile tile;
  std::string packet_headers;
  for (const TilePart& part : parts) {
    packet_headers += part.packet_headers;
    if (part.bytes.length == 12) continue;  // Some encoders write an empty part without SOD.
    std::uint64_t offset = part.bytes.offset;
    std::vector<Segment> segments = read_segments(master, offset, part.bytes.end() - 2, SOD);
    if (segments.empty() || segments[0].marker != SOT ||
        Fields(segments[0].body, "SOT segment").number(2) != part.tile) {
      fail(Fault::damaged_file, "tile {} is not at byte {}", part.tile + 1, part.bytes.offset);
    }
    std::move(segments.begin() + 1, segments.end(), std::back_inserter(tile.header));
    tile.data.push_back({offset + 2, part.bytes.end() - offset - 2});
  }
  constexpr std::size_t longest = 65'000;
  for (std::size_t i = 0; i * longest < packet_headers.size(); ++i) {
    tile.header.push_back(
        {PPT, static_cast<char>(i) + packet_headers.substr(i * longest, longest)});
  }
  return tile;
}

/// A tile's own style overrides the main header's.
CodingStyle style_of(const Tile& tile, const Codestream& codestream) {
  const auto own = std::ranges::find(tile.header, COD, &Segment::marker);
  return CodingStyle::parse(own != tile.header.end()
                                ? *own
                                : *std::ranges::find(codestream.header, COD, &Segment::marker));
}

/// True if the coarse levels are simply the first of the tile's packets.
bool has_coarse_levels_first(const Tile& tile, const Codestream& codestream) {
  const auto complicates = [](const Segment& segment) {
    return segment.marker == COC || segment.marker == POC || segment.marker == PPT;
  };
  const auto is_subsampled = [](const Component& c) { return c.step != Size{1, 1}; };
  return style_of(tile, codestream).orders_by_resolution() &&
         std::ranges::none_of(codestream.header, complicates) &&
         std::ranges::none_of(tile.header, complicates) &&
         std::ranges::none_of(codestream.components, is_subsampled);
}

/// More than the packets of an area can take: three times its raw size, and room for the headers.
/// Their true length is known only to a parser of every packet header.
std::uint64_t most_packet_bytes(Size size, const CodingStyle& style, const Codestream& codestream) {
  std::uint64_t bytes = 4096;
  for (const Component& component : codestream.components) {
    bytes += size.area() * 3 * ceil_div(component.bits, 8);
    bytes += style.code_blocks(size) * style.layers * 16;
  }
  return bytes;
}

void keep_first(std::vector<ByteRange>& ranges, std::uint64_t bytes) {
  for (ByteRange& range : ranges) {
    range.length = std::min(range.length, bytes);
    bytes -= range.length;
  }
}

void append_segment(std::string& out, const Segment& segment) {
  append_number(out, segment.marker, 2);
  append_number(out, segment.body.size() + 2, 2);
  out += segment.body;
}

/// An image that is one tile, where the tile lay: precincts and code-blocks hang on the grid.
Segment size_segment(const Rect& area, const Codestream& codestream) {
  std::string body;
  append_number(body, codestream.capabilities, 2);
  for (const Pixels value :
       {area.right(), area.bottom(), area.x, area.y, area.width, area.height, area.x, area.y}) {
    append_number(body, value, 4);
  }
  append_number(body, codestream.components.size(), 2);
  for (const Component& component : codestream.components) {
    append_number(body, (component.bits - 1) | (component.is_signed ? 0x80 : 0), 1);
    append_number(body, component.step.width, 1);
    append_number(body, component.step.height, 1);
  }
  return {SIZ, body};
}

Segment only_part_segment(std::uint64_t length) {
  if (length > UINT32_MAX) fail(Fault::damaged_file, "a tile of more than 4 GB is not supported");
  std::string body;
  append_number(body, 0, 2);
  append_number(body, length, 4);
  append_number(body, 1, 2);  // Part 0 of 1.
  return {SOT, body};
}

}  // namespace

TileSlice::TileSlice(const ByteSource& master, const Codestream& codestream, std::size_t tile,
                     int unwanted_levels)
    : master_(&master) {
  Tile joined = read_tile(master, codestream.parts_of(tile));
  CodingStyle style = style_of(joined, codestream);
  coarsest_level_ =
      std::min(fewest_decompositions(codestream.header), fewest_decompositions(joined.header));
  if (unwanted_levels <= coarsest_level_ && has_coarse_levels_first(joined, codestream)) {
    dropped_levels_ = unwanted_levels;
    style.decompositions -= unwanted_levels;
  }
  area_ = at_level(codestream.tile_area(tile), dropped_levels_);
  code_blocks_ = style.code_blocks(area_.size()) * std::ssize(codestream.components);
  if (dropped_levels_ > 0)
    keep_first(joined.data, most_packet_bytes(area_.size(), style, codestream));
  data_ = std::move(joined.data);

  const auto serialise = [&](const std::vector<Segment>& header) {
    std::string bytes;
    for (const Segment& segment : header) {
      append_segment(bytes, dropped_levels_ > 0 ? with_decompositions(segment, style.decompositions)
                                                : segment);
    }
    return bytes;
  };
  const std::string tile_header = serialise(joined.header);
  std::uint64_t data_bytes = 0;
  for (const ByteRange& range : data_) data_bytes += range.length;

  append_number(headers_, SOC, 2);
  append_segment(headers_, size_segment(area_, codestream));
  headers_ += serialise(codestream.header);
  append_segment(headers_, only_part_segment(12 + tile_header.size() + 2 + data_bytes));
  headers_ += tile_header;
  append_number(headers_, SOD, 2);
  size_ = headers_.size() + data_bytes + end_marker.size();
}

std::size_t TileSlice::read_some(std::uint64_t offset, void* out, std::size_t count) const {
  std::size_t done = 0;
  // Each piece in turn gives what it has at `offset`, which then counts from the next piece.
  const auto take = [&](std::uint64_t length, const auto& copy) {
    if (offset < length && done < count) {
      const std::size_t part = std::min<std::uint64_t>(length - offset, count - done);
      copy(static_cast<char*>(out) + done, part);
      done += part;
    }
    offset -= std::min(offset, length);
  };
  take(headers_.size(), [&](char* to, std::size_t n) { headers_.copy(to, n, offset); });
  for (const ByteRange& range : data_) {
    take(range.length,
         [&](char* to, std::size_t n) { master_->read(range.offset + offset, to, n); });
  }
  take(end_marker.size(), [&](char* to, std::size_t n) { end_marker.copy(to, n, offset); });
  return done;
}

}  // namespace platen::imaging::jpeg2000
