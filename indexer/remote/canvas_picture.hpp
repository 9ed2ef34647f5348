#pragma once

#include <filesystem>

#include "indexer/remote/selected_image.hpp"

namespace platen::indexer {

struct PictureOptions {
  std::string referrer;  ///< The place of the manifest.
  int presentation_version = 3;
  std::string size;  ///< A parameter of the Image API, or empty for the largest.
  std::filesystem::path scratch_folder;
};

/// What a canvas with at least one image shows, as one image file. That is the file that the server
/// has sent, unless images have to be cut, turned, stretched or put together. Throws Error, also if
/// the manifest asks for something that cannot be done.
FetchedImage canvas_picture(Fetcher& fetcher, const iiif::RemoteCanvas& canvas,
                            const PictureOptions& options);

}  // namespace platen::indexer
