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
    /// The path has too few parameters or, if the identifier does not exist, perhaps an identifier
    /// with an unencoded slash.
    incomplete,
  };

  std::string id;  ///< Decoded.
  Kind kind = Kind::base;
  ImageRequest request;  ///< For Kind::image.
};

/// Splits the path at its slashes, and then percent-decodes each segment once. Throws
/// Fault::bad_request, or Fault::not_found if the identifier has a slash that is not encoded.
ServicePath parse_service_path(Version version, std::string_view path);

}  // namespace platen::iiif
