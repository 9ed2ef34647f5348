#pragma once

#include <vector>

#include "imaging/render.hpp"

namespace platen::indexer {

/// A part of an image, and the box of a larger picture that it is scaled to fill.
struct Layer {
  const imaging::Master* image;
  iiif::Plan plan;
  Rect box;  ///< It may reach past the picture's edges.
};

/// A white picture with the layers painted on it, each over those before. It has no alpha, and is
/// grey if all the images are.
imaging::RowsPointer painted(Size size, std::vector<Layer> layers, imaging::RenderOptions options);

}  // namespace platen::indexer
