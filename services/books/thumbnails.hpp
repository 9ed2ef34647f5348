#pragma once

#include <functional>

#include "iiif/presentation/addresses.hpp"
#include "iiif/reading/remote.hpp"
#include "services/permitted.hpp"

namespace platen::services {

/// The images that a book's own manifest offers, for iiif::choose_thumbnail.
struct ThumbnailSources {
  iiif::RemoteDocument manifest;  ///< Without its canvases.
  std::size_t canvas_count = 0;
  /// Canvases are made one at a time, since a long book's would take much memory.
  std::function<iiif::RemoteCanvas(std::size_t)> canvas_at;
};

/// Throws as `permitted_book`.
ThumbnailSources thumbnail_sources(const Context& context, const Principal& principal,
                                   std::string_view book_id, const iiif::Addresses& urls);

}  // namespace platen::services
