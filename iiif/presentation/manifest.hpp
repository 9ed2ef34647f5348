#pragma once

#include <string>
#include <utility>
#include <vector>

#include "support/geometry.hpp"

namespace platen::iiif {

struct Canvas {
  std::string id;
  std::string label;
  Size size;
  std::string service;
  std::vector<Size> sizes;  ///< Of the whole image, smallest first.
};

/// All text is plain text.
struct Manifest {
  std::string id;
  std::string label;
  std::vector<std::pair<std::string, std::vector<std::string>>> metadata;
  std::string rights;
  std::string attribution;
  std::string viewing_direction;
  std::vector<Canvas> canvases;
};

/// Presentation 3.0, for level 0 image services.
std::string static_manifest_json(const Manifest& manifest);

}  // namespace platen::iiif
