#pragma once

#include <string>
#include <string_view>

#include "iiif/image/request.hpp"

namespace platen::iiif {

/// The part of an Image API URL that starts with the identifier.
struct ServicePath {
  enum class Kind {
    base,
    info,
    image,
    /// Too few parameters if the identifier exists; if not, perhaps one with a raw slash.
    incomplete,
  };

  std::string id;  ///< Decoded.
  Kind kind = Kind::base;
  ImageRequest request;  ///< For Kind::image.
};

/// Splits first and then decodes, once. Throws Fault::bad_request, or Fault::not_found if the
/// identifier has a slash that is not encoded.
ServicePath parse_service_path(Version version, std::string_view path);

}  // namespace platen::iiif
