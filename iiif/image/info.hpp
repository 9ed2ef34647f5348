#pragma once

#include <string>
#include <string_view>

#include "iiif/image/policy.hpp"
#include "iiif/image/request.hpp"

namespace platen::iiif {

/// The info.json of the image service whose URL is `id`. `auth_services` is a JSON array, or empty.
std::string info_json(Version version, std::string_view id, Size image, bool has_colour,
                      const Policy& policy, std::string_view auth_services);

/// The info.json of a level 0 service in Image API 3.0, which has only its listed tiles and sizes.
std::string static_info_json(std::string_view id, Size image, const Policy& policy);

/// The Content-Type of an info.json, for a request's Accept header (empty if it had none).
std::string_view info_media_type(Version version, std::string_view accept);

/// The compliance level's URI, for the `Link` header.
std::string_view profile_uri(Version version);

}  // namespace platen::iiif
