#pragma once

#include <functional>
#include <string_view>

#include "imaging/render.hpp"

namespace platen::imaging {

/// Makes a master's tiles, and gives `write` the bytes of their TileFile piece by piece. Only one
/// row of tiles of each level is in memory at a time. The same master and settings give the same
/// bytes.
void make_tiles(const Master& master, Pixels tile_size, const RenderOptions& options,
                std::function<void(std::string_view)> write);

/// A cache of blocks of this size lets `make_tiles` decode each block once.
std::size_t block_cache_for_tiles(const StoredImage& image, Pixels tile_size);

}  // namespace platen::imaging
