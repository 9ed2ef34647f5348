#pragma once

#include "imaging/pictures/grey_image.hpp"

namespace platen::indexer {

/// The box, grown to take in the strokes that lie mostly inside it: a frame around an empty sky, or
/// a limb that sticks out.
Rect with_whole_strokes(const Rect& box, const imaging::GreyImage& page);

}  // namespace platen::indexer
