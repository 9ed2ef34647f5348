#include "indexer/illustrations/builtin/regions.hpp"

#include <algorithm>
#include <cmath>

#include "iiif/text/page_text.hpp"
#include "indexer/illustrations/builtin/ink.hpp"

namespace platen::indexer {
namespace {

using imaging::GreyImage;

// As in scripts/detector/samples.py.
constexpr double page_area = 330'000;
constexpr Pixels cell = 8;
constexpr double rim = 5;

constexpr double least_presence = 0.6;
constexpr Pixels fewest_cells = 4;

Size in_grains(Size size, double scale) {
  const auto scaled = [&](Pixels side) {
    return Network::grain *
           std::clamp<Pixels>(std::llround(static_cast<double>(side) * scale / Network::grain), 1,
                              64);
  };
  return {scaled(size.width), scaled(size.height)};
}

GreyImage mirrored(GreyImage image) {
  for (auto row = image.values.begin(); row != image.values.end(); row += image.size.width)
    std::reverse(row, row + image.size.width);
  return image;
}

/// The mean of the page and its mirror image, whose errors differ. `inside` is a probability.
Network::Maps maps_of(const Network& network, const GreyImage& page) {
  Network::Maps maps = network.run(page);
  const Network::Maps other = network.run(mirrored(page));
  const auto mean = [](float a, float b) { return (a + b) / 2; };
  std::ranges::transform(maps.inside.values, mirrored(other.inside).values,
                         maps.inside.values.begin(), mean);
  std::ranges::transform(maps.picture.values, mirrored(other.picture).values,
                         maps.picture.values.begin(), mean);
  for (float& value : maps.inside.values) value = 1 / (1 + std::exp(-value));
  return maps;
}

/// What lies outside the map counts as 0.
double mean_in(const GreyImage& map, const Rect& box) {
  const Rect inside = box.clipped_to(Rect::of(map.size));
  double sum = 0;
  for (Pixels y = inside.y; y < inside.bottom(); ++y) {
    for (Pixels x = inside.x; x < inside.right(); ++x) sum += map.at(x, y);
  }
  return box.empty() ? 0 : sum / static_cast<double>(box.size().area());
}

/// The boxes around connected cells that are more likely inside than not.
std::vector<Rect> patches_in(GreyImage map) {
  std::vector<Rect> patches;
  for (Pixels start = 0; start < map.size.area(); ++start) {
    std::vector<Rect> open{{start % map.size.width, start / map.size.width, 1, 1}};
    Rect patch;
    while (!open.empty()) {
      const Rect at = open.back();
      open.pop_back();
      if (mean_in(map, at) < 0.5) continue;
      map.at(at.x, at.y) = 0;
      patch = iiif::united(patch, at);
      open.insert(open.end(), {at.moved(1, 0), at.moved(-1, 0), at.moved(0, 1), at.moved(0, -1)});
    }
    if (!patch.empty()) patches.push_back(patch);
  }
  return patches;
}

/// A row or a column of a box.
Rect line_of(const Rect& box, bool is_row, Pixels place) {
  return is_row ? Rect{box.x, box.y + place, box.width, 1}
                : Rect{box.x + place, box.y, 1, box.height};
}

/// Pictures are learned as rectangles. So a patch is cut along any line that is mostly outside it:
/// there it has only a spur, or a bridge to a neighbour.
void cut_apart(const GreyImage& map, const Rect& box, std::vector<Rect>& parts) {
  if (box.size().area() < fewest_cells) return;
  double weakest = 0.3;
  std::optional<Rect> cut;
  for (const bool is_row : {true, false}) {
    for (Pixels place = 0; place < (is_row ? box.height : box.width); ++place) {
      const double strength = mean_in(map, line_of(box, is_row, place));
      if (strength >= weakest) continue;
      weakest = strength;
      cut = line_of(box, is_row, place);
    }
  }
  if (!cut) {
    parts.push_back(box);
  } else if (cut->width == box.width) {
    cut_apart(map, Rect::between(box.x, box.y, box.right(), cut->y), parts);
    cut_apart(map, Rect::between(box.x, cut->bottom(), box.right(), box.bottom()), parts);
  } else {
    cut_apart(map, Rect::between(box.x, box.y, cut->x, box.bottom()), parts);
    cut_apart(map, Rect::between(cut->right(), box.y, box.right(), box.bottom()), parts);
  }
}

double busyness_of(const GreyImage& page, const Rect& line) {
  const Pixels across = line.width > 1 ? 1 : 0;
  double sum = 0;
  for (Pixels i = 1; i < line.size().area(); ++i) {
    const Pixels x = line.x + (i * across);
    const Pixels y = line.y + (i * (1 - across));
    sum += std::abs(page.at(x, y) - page.at(x - across, y - 1 + across));
  }
  return sum / static_cast<double>(line.size().area());
}

/// In pixels. An edge is placed between cells by how sure they are, and then moved to clear
/// paper nearby, so that the crop cuts through nothing.
Rect box_around(const Rect& cells, const GreyImage& map, const GreyImage& page) {
  const Rect rough{cells.x * cell, cells.y * cell, cells.width * cell, cells.height * cell};
  const auto growth = [&](bool is_row, bool is_end) {
    const Pixels outward = is_end ? 1 : -1;
    const auto line = [&](const Rect& box, Pixels distance) {
      const Pixels last = (is_row ? box.height : box.width) - 1;
      return line_of(box, is_row, (is_end ? last : 0) + (outward * distance));
    };
    const double sure = mean_in(map, line(cells, 0)) + mean_in(map, line(cells, 1));
    const Pixels learned = std::llround(((sure - 1) * cell) + rim);
    std::pair<double, Pixels> best{1e9, learned};
    for (Pixels more = -std::min<Pixels>(8, (is_row ? rough.height : rough.width) / 8); more <= 10;
         ++more) {
      const Rect tried = line(rough, learned + more).clipped_to(Rect::of(page.size));
      if (tried.empty()) break;
      best =
          std::min(best, {busyness_of(page, tried) + (0.002 * static_cast<double>(std::abs(more))),
                          learned + more});
    }
    return best.second + 1;
  };
  return Rect::between(rough.x - growth(false, false), rough.y - growth(true, false),
                       rough.right() + growth(false, true), rough.bottom() + growth(true, true))
      .clipped_to(Rect::of(page.size));
}

}  // namespace

Size working_size(Size page) {
  return in_grains(page, std::min(std::sqrt(page_area / static_cast<double>(page.area())), 2.0));
}

std::vector<Region> regions_in(const Network& network, const GreyImage& page) {
  const Network::Maps maps = maps_of(network, page);
  std::vector<Rect> parts;
  for (const Rect& patch : patches_in(maps.inside)) cut_apart(maps.inside, patch, parts);
  std::ranges::stable_sort(parts, std::greater(),
                           [](const Rect& box) { return box.size().area(); });
  std::vector<Region> regions;
  for (const Rect& cells : parts) {
    const Region region{with_whole_strokes(box_around(cells, maps.inside, page), page),
                        mean_in(maps.inside, cells), mean_in(maps.picture, cells)};
    const bool is_in_another = std::ranges::any_of(regions, [&](const Region& larger) {
      return 2 * region.box.clipped_to(larger.box).size().area() > region.box.size().area();
    });
    if (region.presence >= least_presence && !is_in_another) regions.push_back(region);
  }
  // Those in one row from left to right, though their tops differ a little.
  std::ranges::stable_sort(regions, {},
                           [](const Region& region) { return (4 * region.box.y) + region.box.x; });
  return regions;
}

}  // namespace platen::indexer
