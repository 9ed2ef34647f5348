#include "server/gallery/edits.hpp"

#include <algorithm>
#include <array>

#include "store/illustrations/wording.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::server {

PageBox box_in(const Json& json) {
  constexpr std::array<std::string_view, 4> names{"x", "y", "width", "height"};
  /// For sums of rounded numbers.
  constexpr double slack = 0.001;
  if (!json.is_object())
    fail(Fault::bad_request, "The field bbox must have x, y, width and height, each from 0 to 1.");
  for (const auto& [name, value] : json.items()) {
    if (std::ranges::count(names, name) == 0)
      fail(Fault::bad_request, "The field bbox.{} is unknown: a box has x, y, width and height.",
           printable(name));
  }
  const auto share = [&](std::string_view name) {
    const auto value = json.find(name);
    if (value == json.end() || !value->is_number() || *value < 0 || *value > 1)
      fail(Fault::bad_request, "The field bbox.{} must be a number from 0 to 1.", name);
    return value->get<double>();
  };
  const PageBox given{share("x"), share("y"), share("width"), share("height")};
  if (given.right() > 1 + slack)
    fail(Fault::bad_request, "The bbox leaves the page: x + width is more than 1.");
  if (given.bottom() > 1 + slack)
    fail(Fault::bad_request, "The bbox leaves the page: y + height is more than 1.");
  const PageBox box = PageBox::between(given.x, given.y, given.right(), given.bottom());
  if (box.empty()) fail(Fault::bad_request, "The bbox must have a width and a height on the page.");
  return box;
}

store::Edits edits_in(const Body& body) {
  store::Edits edits{.description = body.text("description", store::longest_description),
                     .quality = body.share("gallery_quality"),
                     .rationale = body.text("gallery_rationale", store::longest_description)};
  if (const auto type = body.text("type", 40))
    edits.type = to_lower(store::tidy_description(*type));
  if (const Json* box = body.find("bbox")) edits.box = box_in(*box);
  if (const Json* featured = body.find("featured")) {
    if (featured->is_null()) {
      edits.featured = store::Featured::by_score;
    } else if (featured->is_boolean()) {
      edits.featured = *featured == true ? store::Featured::always : store::Featured::never;
    } else {
      fail(Fault::bad_request, "The field featured must be true, false or null.");
    }
  }
  return edits;
}

}  // namespace platen::server
