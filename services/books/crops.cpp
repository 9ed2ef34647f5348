#include "services/books/crops.hpp"

#include "iiif/image/plan.hpp"
#include "support/error.hpp"

namespace platen::services {

Crop crop_of(const Context& context, const store::Page& page, const PageBox& box, Size room) {
  const Size size = page.leaf.scan.size;
  const iiif::Policy policy = context.image_policy();
  const iiif::Plan plan = iiif::plan_of_crop(box.on(size), size, policy, room);
  return {page.id, iiif::canonical_path(iiif::Version::v3, plan, size, policy)};
}

PageBox checked_box(const PageBox& given) {
  constexpr double slack = 0.001;  // For sums of rounded numbers.
  if (given.right() > 1 + slack)
    fail(Fault::bad_request, "The bbox leaves the page: x + width is more than 1.");
  if (given.bottom() > 1 + slack)
    fail(Fault::bad_request, "The bbox leaves the page: y + height is more than 1.");
  const PageBox box = PageBox::between(given.x, given.y, given.right(), given.bottom());
  if (box.empty()) fail(Fault::bad_request, "The bbox must have a width and a height on the page.");
  return box;
}

Crop requested_crop(const Context& context, const Principal& principal, std::string_view page_id,
                    const PageBox& box) {
  const PageBox checked = checked_box(box);
  return crop_of(context, permitted_page(context, principal, Action::describe, page_id), checked);
}

}  // namespace platen::services
