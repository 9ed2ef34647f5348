#pragma once

#include <memory>

#include "imaging/readers/reader.hpp"
#include "imaging/tiles/tile_file.hpp"

namespace platen::imaging {

/// Presents stored tiles as the levels of an image, so that any region at any size can be cut from
/// them.
StoredImage read_as_master(const std::shared_ptr<const TileFile>& file);

}  // namespace platen::imaging
