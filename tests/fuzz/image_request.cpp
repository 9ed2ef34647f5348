// An Image API path: its plan lies in the image, and its canonical form gives the same plan.

#include "iiif/image/plan.hpp"
#include "iiif/image/service_path.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  using namespace iiif;
  const Policy policy{.tile_size = 512, .max_area = 128'000'000};
  for (const Version version : {Version::v3, Version::v2}) {
    for (const Size image : {Size{3000, 4001}, Size{4'000'000, 1}, Size{1, 1}}) {
      Plan plan;
      try {
        const ServicePath path = parse_service_path(version, input);
        if (path.kind != ServicePath::Kind::image) return;
        plan = make_plan(path.request, image, policy);
      } catch (const Error&) {
        continue;
      }
      require(!plan.region.empty() && plan.region.clipped_to(Rect::of(image)) == plan.region);
      require(plan.size.area() > 0 && policy.allows(plan.size));
      const std::string canonical = "id/" + canonical_path(version, plan, image, policy);
      const Plan again = make_plan(parse_service_path(version, canonical).request, image, policy);
      require(again.region == plan.region && again.size == plan.size);
    }
  }
}
