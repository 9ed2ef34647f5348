#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "support/geometry.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::jpeg2000 {

/// The samples of one component, row after row, in the range that its depth and sign give.
struct Plane {
  Size size;
  std::shared_ptr<const std::int32_t> samples;
};

/// All that Platen asks of a JPEG 2000 library; the build links one definition. Boxes, colour, tile
/// look-up and caching are done outside it.
///
/// Decodes `area` of the reference grid without its `reduce` finest levels, and undoes the
/// component transform. `codestream` is bare and has one tile; bytes may follow its last packet.
/// Only the calling thread may read the codestream. Throws Fault::damaged_file rather than return
/// part of an area.
std::vector<Plane> decode_area(const ByteSource& codestream, int reduce, const Rect& area,
                               int threads);

}  // namespace platen::imaging::jpeg2000
