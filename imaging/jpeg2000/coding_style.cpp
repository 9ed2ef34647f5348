#include "imaging/jpeg2000/coding_style.hpp"

#include <algorithm>

namespace platen::imaging::jpeg2000 {
namespace {

constexpr int most_decompositions = 32;

enum Progression { LRCP, RLCP, RPCL };

void truncate(std::string& body, std::size_t length) {
  body.resize(std::min(body.size(), length));
}

}  // namespace

CodingStyle CodingStyle::parse(const Segment& segment) {
  Fields fields(segment.body, "coding style segment");
  CodingStyle style;
  if (segment.marker == COC) fields.u8();
  const bool has_precincts = (fields.u8() & 1) != 0;
  if (segment.marker == COD) {
    style.progression = fields.u8();
    style.layers = fields.u16();
    style.mixes_colours = fields.u8() != 0;
  }
  style.decompositions = fields.u8();
  style.block_width_log = fields.u8() + 2;
  style.block_height_log = fields.u8() + 2;
  if (style.decompositions > most_decompositions || style.layers == 0 ||
      style.block_width_log + style.block_height_log > 12) {
    fail(Fault::damaged_file, "the coding style is not valid");
  }
  style.is_high_throughput = (fields.u8() & 0x40) != 0;
  style.is_reversible = fields.u8() == 1;
  if (has_precincts) style.precincts = fields.take(style.decompositions + 1);
  return style;
}

bool CodingStyle::orders_by_resolution() const {
  return progression == RLCP || progression == RPCL || (progression == LRCP && layers == 1);
}

Pixels CodingStyle::code_blocks(Size size) const {
  Pixels count = 0;
  for (int resolution = decompositions; resolution >= 0; --resolution) {
    const int halving = resolution == 0 ? 0 : 1;
    const int precinct =
        precincts.empty() ? 0xff : static_cast<std::uint8_t>(precincts[resolution]);
    const int width_log = std::clamp((precinct & 15) - halving, 0, block_width_log);
    const int height_log = std::clamp((precinct >> 4) - halving, 0, block_height_log);
    size = size.reduced(1 + halving);
    count += (resolution == 0 ? 1 : 3) * ceil_div(size.width, Pixels{1} << width_log) *
             ceil_div(size.height, Pixels{1} << height_log);
  }
  return count;
}

int fewest_decompositions(std::span<const Segment> header) {
  int fewest = most_decompositions;
  for (const Segment& segment : header) {
    if (segment.marker == COD || segment.marker == COC) {
      fewest = std::min(fewest, CodingStyle::parse(segment).decompositions);
    }
  }
  return fewest;
}

bool is_high_throughput(const Codestream& codestream) {
  // The capability marker speaks for the styles in tile headers too.
  return std::ranges::any_of(codestream.header, [](const Segment& segment) {
    const bool is_style = segment.marker == COD || segment.marker == COC;
    return segment.marker == CAP || (is_style && CodingStyle::parse(segment).is_high_throughput);
  });
}

Segment with_decompositions(Segment segment, int decompositions) {
  std::string& body = segment.body;
  if (segment.marker == COD) {
    body.at(5) = static_cast<char>(decompositions);
    truncate(body, 10 + decompositions + 1);
  } else if (segment.marker == QCD || segment.marker == QCC) {
    Fields fields(body, "quantisation segment");
    const std::size_t start = segment.marker == QCC ? 2 : 1;
    const bool two_bytes_a_band = (fields.number(start) & 0x1f) != 0;
    truncate(body, start + static_cast<std::size_t>(((3 * decompositions) + 1) *
                                                    (two_bytes_a_band ? 2 : 1)));
  }
  return segment;
}

}  // namespace platen::imaging::jpeg2000
