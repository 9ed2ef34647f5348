#pragma once

#include <string>

#include "iiif/presentation/manifest.hpp"
#include "store/catalogue/records.hpp"

namespace platen::store {

/// Without canvases.
iiif::Manifest manifest_of(const Book& book, std::string url);

/// Without its image service.
iiif::Canvas canvas_of(const Page& page, std::string url);

}  // namespace platen::store
