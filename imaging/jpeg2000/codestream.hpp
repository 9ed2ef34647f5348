#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "imaging/jpeg2000/big_endian.hpp"
#include "support/geometry.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::jpeg2000 {

/// The names are those of ITU-T T.800, annex A.
enum Marker : std::uint16_t {
  SOC = 0xff4f,
  CAP = 0xff50,
  SIZ = 0xff51,
  COD = 0xff52,
  COC = 0xff53,
  TLM = 0xff55,
  PLM = 0xff57,
  PLT = 0xff58,
  QCD = 0xff5c,
  QCC = 0xff5d,
  POC = 0xff5f,
  PPM = 0xff60,
  PPT = 0xff61,
  COM = 0xff64,
  SOT = 0xff90,
  SOD = 0xff93,
  EOC = 0xffd9,
};

/// A marker segment of a header. `body` excludes the marker and the length.
struct Segment {
  int marker = 0;
  std::string body;
};

/// Reads marker segments from `offset` up to the marker `last`, and leaves `offset` there. Comments
/// and packet lengths are passed over.
std::vector<Segment> read_segments(const ByteSource& source, std::uint64_t& offset,
                                   std::uint64_t end, Marker last);

constexpr std::size_t most_components = 32;

struct Component {
  int bits = 8;
  bool is_signed = false;
  Size step{1, 1};  ///< The subsampling.
};

/// Where one part of a tile's compressed data lies in the file.
struct TilePart {
  std::size_t tile = 0;
  ByteRange bytes;
  std::string packet_headers;  ///< Only if the main header holds them.
};

/// The main header of a codestream, and where each tile's bytes lie. Rectangles are on the
/// reference grid, where the image need not start at (0, 0).
struct Codestream {
  int capabilities = 0;
  Rect image;
  Rect first_tile;  ///< Not clipped to the image.
  std::vector<Component> components;
  std::vector<Segment> header;  ///< The segments after SIZ that decoding needs.
  std::vector<TilePart> parts;  ///< By tile, then in the order of the file.

  [[nodiscard]] Size tile_counts() const;
  [[nodiscard]] Rect tile_area(std::size_t tile) const;
  [[nodiscard]] std::span<const TilePart> parts_of(std::size_t tile) const;
};

/// Throws Fault::damaged_file, also if the codestream is not all there.
Codestream read_codestream(const ByteSource& source, ByteRange bytes);

/// Converts an area of the reference grid to the grid of a level or of a subsampled component.
constexpr Rect reduced(const Rect& area, Size step) {
  return Rect::between(ceil_div(area.x, step.width), ceil_div(area.y, step.height),
                       ceil_div(area.right(), step.width), ceil_div(area.bottom(), step.height));
}

constexpr Rect at_level(const Rect& area, int level) {
  return reduced(area, {Pixels{1} << level, Pixels{1} << level});
}

}  // namespace platen::imaging::jpeg2000
