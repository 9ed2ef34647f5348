#pragma once

#include "imaging/metadata/packets.hpp"

namespace platen::imaging::metadata {

/// Adds the packets that lie before a PNG's pixels, and those near its end.
void find_in_png(const ByteSource& image, Packets& packets);

}  // namespace platen::imaging::metadata
