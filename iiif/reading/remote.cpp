#include "iiif/reading/remote.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "support/text/strings.hpp"

namespace platen::iiif {

std::string RemoteService::url(std::string_view region, std::string_view spelled_size) const {
  return fmt::format("{}{}/{}/0/{}.jpg", base(), region, spelled_size,
                     version == 1 ? "native" : "default");
}

std::string RemoteService::spelled(Size wanted) const {
  return version == 3 && (level > 0 || !can_scale())
             ? fmt::format("{},{}", wanted.width, wanted.height)
             : fmt::format("{},", wanted.width);
}

bool RemoteService::can_scale() const {
  return level > 0 || std::ranges::count(features, "sizeByW") > 0;
}

Size RemoteService::fitted(Size shape, Size room) const {
  const auto width = static_cast<double>(shape.width);
  const auto height = static_cast<double>(shape.height);
  double scale = 1;
  for (const Size limit : {room, largest}) {
    if (limit.width > 0) scale = std::min(scale, static_cast<double>(limit.width) / width);
    if (limit.height > 0) scale = std::min(scale, static_cast<double>(limit.height) / height);
  }
  // A little less, for the rounding.
  if (largest_area > 0 && shape.area() > largest_area)
    scale = std::min(scale, std::sqrt(static_cast<double>(largest_area) / (width * height)) -
                                (1 / std::min(width, height)));
  return {std::max<Pixels>(std::llround(width * scale), 1),
          std::max<Pixels>(std::llround(height * scale), 1)};
}

bool RemoteImage::is_derivative() const {
  return service && id.starts_with(service->base()) && !contains(id, "/full/full/") &&
         !contains(id, "/full/max/");
}

std::string RemoteImage::url(std::string_view spelled_size) const {
  if (!service) return id;
  const Selection part = selection.is_for_service() ? selection : Selection{};
  if (spelled_size.empty()) spelled_size = part.size;
  if (spelled_size.empty()) spelled_size = service->version == 3 ? "max" : "full";
  return fmt::format("{}{}/{}/{}/{}.{}", service->base(), part.region, spelled_size, part.rotation,
                     part.quality, part.format);
}

std::vector<std::string> metadata_of(const RemoteDocument& document,
                                     std::initializer_list<std::string_view> labels) {
  for (const std::string_view wanted : labels) {
    for (const auto& [label, values] : document.metadata) {
      if (equal_ignoring_case(trim(label, " :"), wanted)) return values;
    }
  }
  return {};
}

}  // namespace platen::iiif
