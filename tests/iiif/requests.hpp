#pragma once

#include <string>

#include "iiif/image/plan.hpp"
#include "iiif/image/service_path.hpp"

namespace platen::iiif {

/// `path` is "region/size/rotation/quality.format".
inline Plan plan_of(Version version, const std::string& path, Size image,
                    const Policy& policy = {}) {
  return make_plan(parse_service_path(version, "id/" + path).request, image, policy);
}

}  // namespace platen::iiif
