#pragma once

#include <span>
#include <string>

#include "imaging/jpeg2000/codestream.hpp"

namespace platen::imaging::jpeg2000 {

/// What Platen needs of a COD or COC segment.
struct CodingStyle {
  int progression = 0;
  int layers = 1;
  int decompositions = 0;
  int block_width_log = 6;
  int block_height_log = 6;
  bool is_high_throughput = false;
  bool is_reversible = false;
  bool mixes_colours = false;
  std::string precincts;  ///< A byte for each resolution, coarsest first; empty for the default.

  static CodingStyle parse(const Segment& segment);

  /// True if all packets of a resolution come before any of the next finer one.
  [[nodiscard]] bool orders_by_resolution() const;
  /// About how many code-blocks one component of this size has.
  [[nodiscard]] Pixels code_blocks(Size size) const;
};

/// The fewest wavelet decompositions that any COD or COC segment of the header gives.
int fewest_decompositions(std::span<const Segment> header);

/// True if code-blocks anywhere may be coded as in HTJ2K.
bool is_high_throughput(const Codestream& codestream);

/// The segment as it would be if the image had been encoded without its finest levels.
Segment with_decompositions(Segment segment, int decompositions);

}  // namespace platen::imaging::jpeg2000
