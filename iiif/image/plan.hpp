#pragma once

#include <string>

#include "iiif/image/policy.hpp"
#include "iiif/image/request.hpp"

namespace platen::iiif {

/// An Image API request resolved to exact pixels for one image. Equal plans give equal bytes,
/// however the requests were spelled.
struct Plan {
  Rect region;  ///< Inside the upright image, and not empty.
  Size size;    ///< Before rotation; at least 1 by 1.
  Rotation rotation;
  Quality quality = Quality::color;
  Format format = Format::jpg;

  /// The size of the reply: the box around the rotated picture.
  [[nodiscard]] Size rotated_size() const;
  /// A cache key, which is equal for equal plans and for no others.
  [[nodiscard]] std::string key() const;
  bool operator==(const Plan&) const = default;
};

/// Throws Fault::bad_request if the request misses the image or exceeds a limit.
Plan make_plan(const ImageRequest& request, Size image, const Policy& policy);

/// Plans a JPEG of a region, as large as the limits allow, but no larger than `room` unless `room`
/// is empty.
Plan plan_of_crop(const Rect& region, Size image, const Policy& policy, Size room = {});

/// "region/size/rotation/quality.format" in the version's canonical spelling, ready for a URL.
std::string canonical_path(Version version, const Plan& plan, Size image, const Policy& policy);

}  // namespace platen::iiif
