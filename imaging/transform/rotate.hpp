#pragma once

#include <filesystem>

#include "imaging/pixels/rows.hpp"

namespace platen::imaging {

/// Turns the picture clockwise about its centre, onto a transparent ground of `size`.
RowsPointer rotate(RowsPointer source, double degrees, Size size,
                   const std::filesystem::path& scratch_folder);

/// About how much memory `rotate` takes.
std::size_t rotate_memory(Size size);

}  // namespace platen::imaging
