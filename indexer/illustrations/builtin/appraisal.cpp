#include "indexer/illustrations/builtin/appraisal.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace platen::indexer {
namespace {

using imaging::GreyImage;

/// The share of the region in which there is something to see.
double detail_of(const GreyImage& page, const Rect& box) {
  constexpr Pixels patch = 8;
  double busy = 0;
  double all = 1;
  for (Pixels y = box.y; y + patch <= box.bottom(); y += patch) {
    for (Pixels x = box.x; x + patch <= box.right(); x += patch, ++all) {
      const auto [darkest, lightest] =
          std::ranges::minmax(page.part({x, y, patch, patch}, {patch, patch}).values);
      if (lightest - darkest > 0.2 * lightest) ++busy;
    }
  }
  return busy / all;
}

/// A logit. What is very small is more often an initial or a stamp, and a strip a border.
double doubt_by_shape(const Rect& box, double area) {
  const bool is_strip = 2 * box.size().longer_side() > 9 * std::min(box.width, box.height);
  return std::max(2 * std::log(0.02 / area), 0.0) + (is_strip ? 2 : 0);
}

double rounded(double share) {
  return std::round(share * 100) / 100;
}

}  // namespace

store::Finding appraise(const Region& region, const GreyImage& page) {
  store::Finding finding{.model = std::string(store::builtin_model),
                         .box = PageBox::of(region.box, page.size)};
  const double area = finding.box.area();
  const double as_picture =
      1 / (1 + std::exp(doubt_by_shape(region.box, area) - region.as_picture));
  finding.confidence = rounded(region.presence * as_picture);
  if (as_picture < 0.5) {
    finding.type = "ornament";
    finding.quality = rounded(0.1 + (0.5 * as_picture));
    finding.rationale = "It looks like an ornament, an initial, a border or a stamp.";
    return finding;
  }
  const double detail = detail_of(page, region.box);
  const double size = std::min(std::sqrt(area / 0.5), 1.0);
  finding.quality = rounded(store::moderate_quality + (0.56 * std::sqrt(finding.confidence) *
                                                       ((0.7 * size) + (0.3 * detail))));
  finding.rationale =
      fmt::format("A picture that covers {:.0f}% of the page, with detail in {:.0f}% of it.",
                  100 * area, 100 * detail);
  return finding;
}

}  // namespace platen::indexer
