#include "iiif/reading/selectors.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include "iiif/image/request.hpp"
#include "support/error.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::iiif {
namespace {

using namespace loose;
using Source = Selection::Source;

std::string decoded(std::string_view text) {
  return percent_decode(text).value_or(std::string(text));
}

/// The xywh of a media fragment, spelled as a region of the Image API. Empty if it has none.
std::string region_in_fragment(std::string_view fragment) {
  for (const std::string_view part : split(trim(fragment, "# "), '&')) {
    if (!part.starts_with("xywh=")) continue;
    std::string box = decoded(part.substr(5));
    std::erase(box, ' ');
    if (box.starts_with("percent:")) return "pct:" + box.substr(8);
    return box.starts_with("pixel:") ? box.substr(6) : box;
  }
  return "";
}

std::string region_in_id(std::string_view id) {
  const std::size_t mark = id.rfind('#');
  return mark == std::string_view::npos ? "" : region_in_fragment(id.substr(mark));
}

/// Several selectors stand for the same part, so one that is understood is enough. Null if there
/// is none.
const Json* selector_of(const Json& resource, RemoteImage& image) {
  std::vector<const Json*> all = each(at(resource, "selector"));
  if (!all.empty() && type_of(*all.front()) == "choice") {
    const Json& choice = *all.front();
    all.clear();
    for (const char* key : {"default", "item", "items"})
      std::ranges::copy(each(at(choice, key)), std::back_inserter(all));
  }
  for (const Json* selector : all) {
    const std::string type = type_of(*selector);
    if (type != "imageapiselector" && type != "fragmentselector") continue;
    if (!at(*selector, "refinedBy").is_null()) image.unsupported = "a refined selector";
    return selector;
  }
  if (!all.empty()) {
    const auto types = each(at(*all.front(), "type"));
    image.unsupported = fmt::format("a selector of the type \"{}\"",
                                    types.empty() ? "" : printable(text(*types.front())));
  }
  return nullptr;
}

/// `parameters` are region, size, rotation, quality and format. An empty one has its default.
Selection selection_of(Source source, const std::array<std::string, 5>& parameters) {
  const auto& [region, size, rotation, quality, format] = parameters;
  Selection selection{.source = source};
  if (!region.empty()) selection.region = region;
  if (size != "full" && size != "max") selection.size = size;
  if (!rotation.empty()) selection.rotation = rotation;
  if (quality == "gray" || quality == "bitonal") selection.quality = quality;
  // It keeps the corners of a turned image transparent.
  if (format == "png") selection.format = format;
  return selection;
}

Selection selection_in_id(const RemoteImage& image) {
  if (std::string region = region_in_id(image.id); !region.empty())
    return {.source = Source::fragment, .region = std::move(region)};
  if (!image.service || !image.id.starts_with(image.service->base())) return {};
  const auto parts = split(std::string_view(image.id).substr(image.service->base().size()), '/');
  if (parts.size() != 4 || (parts[0] == "full" && parts[2] == "0")) return {};
  // The id's size may be that of a preview, so the service is asked for more.
  Selection selection = selection_of(Source::id, {decoded(parts[0]), "", decoded(parts[2])});
  try {
    std::ignore = parse_image_request(Version::v3, selection.region, "max", selection.rotation,
                                      "default.jpg");
  } catch (const Error&) {
    return {};  // It is a file that merely lies below the service.
  }
  return selection;
}

/// A stylesheet that is not in the manifest may do anything.
bool style_moves_pixels(const Json& annotation) {
  const Json& sheet = at(annotation, "stylesheet");
  const std::string css = to_lower(text(at(sheet, "value")) + text(at(sheet, "chars")));
  if (css.empty()) return !sheet.is_null();
  return std::ranges::any_of(std::array{"transform", "rotate", "clip"},
                             [&](const char* property) { return contains(css, property); });
}

void check_style(const Json& resource, const Json& annotation, RemoteImage& image) {
  const bool has_style = !at(resource, "styleClass").is_null() || !at(resource, "style").is_null();
  if (has_style && style_moves_pixels(annotation))
    image.unsupported = "a stylesheet that may turn or cut the image";
}

std::optional<Placement> placement_of(std::string_view region, Size canvas) {
  if (region.starts_with("pct:")) {
    region.remove_prefix(4);
    canvas = {100, 100};
  }
  const auto parts = split(region, ',');
  std::array<double, 4> shares{};
  if (parts.size() != shares.size() || canvas.area() == 0) return std::nullopt;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::string number(parts[i]);
    const char* end = number.data() + number.size();
    const auto [stop, error] = std::from_chars(number.data(), end, shares.at(i));
    shares.at(i) /= static_cast<double>(i % 2 == 0 ? canvas.width : canvas.height);
    constexpr double farthest = 4;
    if (error != std::errc() || stop != end || !(std::abs(shares.at(i)) <= farthest))
      return std::nullopt;
  }
  const auto [x, y, width, height] = shares;
  const bool is_on_canvas =
      width > 1e-9 && height > 1e-9 && x < 1 && y < 1 && x + width > 0 && y + height > 0;
  return is_on_canvas ? std::optional(Placement{x, y, width, height}) : std::nullopt;
}

}  // namespace

void read_selection(const Json& resource, const Json& annotation, RemoteImage& image) {
  if (image.selection.source == Source::none) image.selection = selection_in_id(image);
  check_style(resource, annotation, image);
  const Json* selector = selector_of(resource, image);
  if (!selector) return;
  if (type_of(*selector) == "fragmentselector") {
    if (std::string region = region_in_fragment(text(at(*selector, "value"))); !region.empty())
      image.selection = {.source = Source::fragment, .region = std::move(region)};
    return;
  }
  // A rotation may be written as a number.
  const auto given = [&](const char* key) { return best_text(at(*selector, key)); };
  image.selection = selection_of(
      Source::selector,
      {given("region"), given("size"), given("rotation"), given("quality"), given("format")});
}

void read_placement(const Json& target, Size canvas, RemoteImage& image) {
  const std::vector<const Json*> targets = each(target);
  if (targets.empty()) return;
  std::string region = region_in_id(id_of(*targets.front()));
  if (const Json* selector = selector_of(*targets.front(), image)) {
    region = type_of(*selector) == "fragmentselector"
                 ? region_in_fragment(text(at(*selector, "value")))
                 : text(at(*selector, "region"));
  }
  if (region.empty() || region == "full") return;
  if (const auto placement = placement_of(region, canvas)) {
    image.placement = *placement;
  } else if (canvas.area() > 0 || !region.starts_with("0,0,")) {
    image.unsupported = fmt::format("the place \"{}\" on a canvas of {} x {}",
                                    printable(region.substr(0, 100)), canvas.width, canvas.height);
  }
}

}  // namespace platen::iiif
