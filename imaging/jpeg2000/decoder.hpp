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

/// All that Platen asks of a JPEG 2000 library. Boxes, colour, tile look-up, caching and threads
/// are done outside it.
class Decoder {
 public:
  virtual ~Decoder() = default;

  /// Decodes `area` of the reference grid without its `reduce` finest levels, and undoes the
  /// component transform. `codestream` is bare and has one tile; bytes may follow its last packet.
  /// Called from many threads at once. Throws Fault::bad_master rather than return part of an area.
  [[nodiscard]] virtual std::vector<Plane> decode(const ByteSource& codestream, int reduce,
                                                  const Rect& area) const = 0;
};

/// The decoder that this build links.
const Decoder& linked_decoder();

}  // namespace platen::imaging::jpeg2000
