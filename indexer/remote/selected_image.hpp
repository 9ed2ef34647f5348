#pragma once

#include <memory>

#include "iiif/image/plan.hpp"
#include "imaging/masters/formats.hpp"
#include "imaging/masters/master.hpp"
#include "indexer/remote/fetcher.hpp"

namespace platen::indexer {

/// Throws Fault::damaged_file unless the bytes are a whole image file.
imaging::MasterFormat format_of_sound_image(const ByteSource& bytes);

/// One image of a canvas, downloaded. Its service is asked to cut and turn it as the manifest says.
/// If there is none or it refuses, the whole image is fetched, and `plan` says what is left to do.
struct SelectedImage {
  /// `size` is as for Fetcher::whole_image. `caches` must outlive this. Throws Error.
  SelectedImage(Fetcher& fetcher, const iiif::RemoteImage& image, const std::string& referrer,
                const std::string& size, imaging::PixelCaches& caches);

  /// Whether `plan` leaves the image as it is.
  [[nodiscard]] bool is_ready() const;

  std::string url;
  std::vector<std::string> warnings;
  std::shared_ptr<const ByteSource> bytes;
  imaging::MasterFormat format{};
  std::unique_ptr<imaging::Master> pixels;
  iiif::Plan plan;
};

}  // namespace platen::indexer
