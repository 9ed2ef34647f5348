#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "imaging/colour/channel_mapper.hpp"
#include "imaging/jpeg2000/big_endian.hpp"
#include "imaging/jpeg2000/codestream.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::jpeg2000 {

/// The boxes of a JP2, JPX or JPH file that bear on its first picture. A bare codestream has none.
struct Boxes {
  ByteRange codestream;
  /// This and the next three hold the bodies of the colr, pclr, cmap and cdef boxes.
  std::vector<std::string> colours;
  std::string palette;
  std::string component_map;
  std::string channel_definitions;
  double dpi = 0;  ///< Across.
  double dpi_down = 0;
};

Boxes read_boxes(const ByteSource& source);

/// Works out which component is which channel, in which colour space.
ChannelMapper map_channels(const Boxes& boxes, std::span<const Component> components);

}  // namespace platen::imaging::jpeg2000
