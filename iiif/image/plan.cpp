#include "iiif/image/plan.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "iiif/image/tiling.hpp"
#include "support/error.hpp"

namespace platen::iiif {
namespace {

constexpr std::int64_t hundred_percent = 100 * Decimal::one;

/// The box around a page at 45 degrees is a little over twice its area; around a ribbon it has no
/// bound.
constexpr Pixels rotated_area_allowance = 3;

/// value * numerator / denominator, to the nearest whole number.
Pixels scale(Pixels value, std::int64_t numerator, std::int64_t denominator) {
  using Wide = __int128_t;
  return static_cast<Pixels>(((Wide{value} * numerator) + (denominator / 2)) / denominator);
}

Pixels scale_side(Pixels side, std::int64_t numerator, std::int64_t denominator) {
  return std::max<Pixels>(scale(side, numerator, denominator), 1);
}

Size with_width(Size shape, Pixels width) {
  return {width, scale_side(shape.height, width, shape.width)};
}

Size with_height(Size shape, Pixels height) {
  return with_width(shape.transposed(), height).transposed();
}

Rect percent_region(const std::array<Decimal, 4>& percent, Size image) {
  const auto start = [](Decimal share, Pixels side) {
    if (share.billionths >= hundred_percent) return side;
    return std::min(scale(side, share.billionths, hundred_percent), side - 1);
  };
  return {start(percent[0], image.width), start(percent[1], image.height),
          scale_side(image.width, percent[2].billionths, hundred_percent),
          scale_side(image.height, percent[3].billionths, hundred_percent)};
}

Rect resolve_region(const RegionParameter& parameter, Size image) {
  using Form = RegionParameter::Form;
  if (parameter.form == Form::full) return Rect::of(image);
  if (parameter.form == Form::square) {
    const Pixels side = std::min(image.width, image.height);
    return {(image.width - side) / 2, (image.height - side) / 2, side, side};
  }
  const Rect asked =
      parameter.form == Form::pixels ? parameter.pixels : percent_region(parameter.percent, image);
  const Rect region = asked.clipped_to(Rect::of(image));
  if (region.empty()) {
    fail(Fault::bad_request, "The region lies outside the image, which is {} x {} pixels.",
         image.width, image.height);
  }
  return region;
}

/// The largest size of the given shape inside the box, the service's limits and the format's.
Size largest_within(Size shape, Size box, const Policy& policy, Format format) {
  const Pixels side = facts_of(format).longest_side;
  box = {std::min(box.width, side), std::min(box.height, side)};
  if (policy.max_width > 0) {
    box = {std::min(box.width, policy.max_width), std::min(box.height, policy.max_height)};
  }
  const bool width_binds = box.width * shape.height <= box.height * shape.width;
  const Size boxed = width_binds ? with_width(shape, box.width) : with_height(shape, box.height);
  if (boxed.area() <= policy.max_area) return boxed;

  const auto with_longer_side = shape.width >= shape.height ? with_width : with_height;
  Pixels fits = 1;
  Pixels too_large = boxed.longer_side();
  while (too_large - fits > 1) {
    const Pixels middle = (fits + too_large) / 2;
    (with_longer_side(shape, middle).area() <= policy.max_area ? fits : too_large) = middle;
  }
  return with_longer_side(shape, fits);
}

Size max_size(Size region, bool may_upscale, const Policy& policy, Format format) {
  const Pixels side = facts_of(format).longest_side;
  return largest_within(region, may_upscale ? Size{side, side} : region, policy, format);
}

/// Viewers ask for a tile by its width alone, which is rounded up. On a narrow edge tile the height
/// in proportion to that width is many pixels off, so a listed tile keeps its listed height.
Size size_by_width(Size image, const Rect& region, Pixels width, const Policy& policy) {
  if (const auto height = listed_height(image, region, width, policy)) return {width, *height};
  return with_width(region.size(), width);
}

Size confined_size(const SizeParameter& size, Size region, const Policy& policy, Format format) {
  Size box = size.pixels;
  if (!size.may_upscale) {
    if (box.width > region.width && box.height > region.height && !policy.fit_oversize_box) {
      fail(Fault::bad_request,
           "The size !{0},{1} is larger than the region, which is {2} x {3} pixels: use ^!w,h "
           "(^!{0},{1}) to enlarge it, or max for its own size.",
           box.width, box.height, region.width, region.height);
    }
    box = {std::min(box.width, region.width), std::min(box.height, region.height)};
  }
  return largest_within(region, box, policy, format);
}

Size resolve_size(const ImageRequest& request, const Rect& region, Size image,
                  const Policy& policy) {
  using Form = SizeParameter::Form;
  const SizeParameter& size = request.size;
  switch (size.form) {
    case Form::max: return max_size(region.size(), size.may_upscale, policy, request.format);
    case Form::width: return size_by_width(image, region, size.pixels.width, policy);
    case Form::height: return with_height(region.size(), size.pixels.height);
    case Form::exact: return size.pixels;
    case Form::confined: return confined_size(size, region.size(), policy, request.format);
    case Form::percent:
      if (size.percent.billionths > hundred_percent && !size.may_upscale) {
        fail(Fault::bad_request, "The size pct:{0} is above 100: use ^pct:{0} to enlarge.",
             size.percent.text());
      }
      return {scale_side(region.width, size.percent.billionths, hundred_percent),
              scale_side(region.height, size.percent.billionths, hundred_percent)};
    case Form::full: break;
  }
  return region.size();
}

void check_limits(const Plan& plan, const Policy& policy) {
  const auto [width, height] = plan.size;
  if (!policy.allows(plan.size)) {
    const std::string sides =
        policy.max_width == 0
            ? ""
            : fmt::format(", {} wide and {} high", policy.max_width, policy.max_height);
    fail(Fault::bad_request,
         "The size {} x {} is past this server's limit of {} pixels in all{}: use max for the "
         "largest allowed.",
         width, height, policy.max_area, sides);
  }
  const Size rotated = plan.rotated_size();
  const FormatFacts& format = facts_of(plan.format);
  if (rotated.longer_side() > format.longest_side) {
    fail(Fault::bad_request, "The size {} x {} is past the limit of {} pixels a side for {}.",
         rotated.width, rotated.height, format.longest_side, format.extension);
  }
  if (rotated.area() > rotated_area_allowance * policy.max_area) {
    fail(Fault::bad_request,
         "The rotation gives {} x {} pixels, past this server's limit: ask for a smaller size.",
         rotated.width, rotated.height);
  }
}

std::string canonical_size(Version version, const Plan& plan, Size image, const Policy& policy) {
  const auto [width, height] = plan.size;
  const Size region = plan.region.size();
  if (version == Version::v2) {
    if (plan.size == region) return "full";
    if (plan.size == size_by_width(image, plan.region, width, policy)) {
      return fmt::format("{},", width);
    }
    return fmt::format("{},{}", width, height);
  }
  const bool upscaled = !plan.size.fits_in(region);
  const std::string_view caret = upscaled ? "%5E" : "";
  if (plan.size == max_size(region, upscaled, policy, plan.format)) {
    return fmt::format("{}max", caret);
  }
  return fmt::format("{}{},{}", caret, width, height);
}

std::string region_text(const Rect& region) {
  return fmt::format("{},{},{},{}", region.x, region.y, region.width, region.height);
}

std::string path_of(const Plan& plan, std::string_view region, std::string_view size) {
  constexpr std::array<std::string_view, 3> qualities{"default", "gray", "bitonal"};
  return fmt::format("{}/{}/{}{}/{}.{}", region, size, plan.rotation.mirrored ? "!" : "",
                     plan.rotation.degrees.text(), qualities[static_cast<int>(plan.quality)],
                     facts_of(plan.format).extension);
}

}  // namespace

Size Plan::rotated_size() const {
  if (rotation.is_right_angle())
    return rotation.quarter_turns() % 2 == 0 ? size : size.transposed();
  const double angle = static_cast<double>(rotation.degrees.billionths) / Rotation::right_angle *
                       std::numbers::pi / 2;
  const auto extent = [&](Pixels along, Pixels across) {
    const double exact = (static_cast<double>(along) * std::abs(std::cos(angle))) +
                         (static_cast<double>(across) * std::abs(std::sin(angle)));
    return static_cast<Pixels>(std::ceil(exact - 0.01));  // No empty row for a rounding error.
  };
  return {extent(size.width, size.height), extent(size.height, size.width)};
}

std::string Plan::key() const {
  return path_of(*this, region_text(region), fmt::format("{},{}", size.width, size.height));
}

Plan make_plan(const ImageRequest& request, Size image, const Policy& policy) {
  const Rect region = resolve_region(request.region, image);
  const Size size = resolve_size(request, region, image, policy);
  if (!request.size.may_upscale && !size.fits_in(region.size())) {
    fail(Fault::bad_request,
         "The size {} x {} is larger than the region, which is {} x {} pixels: put ^ before the "
         "size to enlarge it.",
         size.width, size.height, region.width, region.height);
  }
  const Plan plan{region, size, request.rotation, request.quality, request.format};
  check_limits(plan, policy);
  return plan;
}

Plan plan_of_crop(const Rect& region, Size image, const Policy& policy, Size room) {
  const auto plan_at = [&](const std::string& size) {
    const std::string spelled =
        fmt::format("{},{},{},{}", region.x, region.y, region.width, region.height);
    return make_plan(parse_image_request(Version::v3, spelled, size, "0", "default.jpg"), image,
                     policy);
  };
  const Plan largest = plan_at("max");
  if (room.area() == 0 || largest.size.fits_in(room)) return largest;
  return plan_at(fmt::format("!{},{}", std::min(room.width, largest.size.width),
                             std::min(room.height, largest.size.height)));
}

std::string canonical_path(Version version, const Plan& plan, Size image, const Policy& policy) {
  return path_of(plan, plan.region == Rect::of(image) ? "full" : region_text(plan.region),
                 canonical_size(version, plan, image, policy));
}

}  // namespace platen::iiif
