#pragma once

#include <string>

#include "iiif/presentation/addresses.hpp"
#include "services/permitted.hpp"

namespace platen::services {

/// A part of a page, as the Image API names it.
struct Crop {
  std::string page_id;
  std::string path;  ///< The canonical region/size/rotation/quality.format.

  [[nodiscard]] std::string url(const iiif::Addresses& urls) const {
    return urls.image_service(page_id) + '/' + path;
  }
};

/// An empty box is the whole page. The image fits into `room`, if that is not empty.
Crop crop_of(const Context& context, const store::Page& page, const PageBox& box, Size room = {});

/// A box that a person has given, rounded as it is kept. Throws Fault::bad_request if it leaves the
/// page or is empty.
PageBox checked_box(const PageBox& given);

/// For a box that a person has given. It reveals no pixels, so the book may be a closed one.
Crop requested_crop(const Context& context, const Principal& principal, std::string_view page_id,
                    const PageBox& box);

}  // namespace platen::services
