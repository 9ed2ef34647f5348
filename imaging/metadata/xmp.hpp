#pragma once

#include <string_view>

#include "imaging/metadata/embedded.hpp"

namespace platen::imaging::metadata {

/// A damaged packet gives no fields.
EmbeddedMetadata read_xmp(std::string_view packet);

}  // namespace platen::imaging::metadata
