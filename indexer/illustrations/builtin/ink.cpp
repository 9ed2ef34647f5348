#include "indexer/illustrations/builtin/ink.hpp"

#include <algorithm>

#include "iiif/text/page_text.hpp"

namespace platen::indexer {
namespace {

constexpr double most_growth = 1.7;
constexpr double least_share_inside = 0.8;

struct Stroke {
  Rect box;
  double pixels = 0;
  double pixels_inside = 0;
};

/// Close to the paper's grey, since thin lines are pale at this size.
float ink_limit(const imaging::GreyImage& page, const Rect& box) {
  std::vector<float> values = page.part(box, box.size()).values;
  const auto paper = values.begin() + (std::ssize(values) * 9 / 10);
  std::ranges::nth_element(values, paper);
  return 0.7F * *paper;
}

/// Whitens it as it goes.
Stroke take_stroke(imaging::GreyImage& page, const Rect& start, float limit, const Rect& box) {
  Stroke stroke;
  for (std::vector<Rect> open{start}; !open.empty();) {
    const Rect at = open.back().clipped_to(Rect::of(page.size));
    open.pop_back();
    if (at.empty() || page.at(at.x, at.y) >= limit) continue;
    page.at(at.x, at.y) = 1;
    stroke.box = iiif::united(stroke.box, at);
    ++stroke.pixels;
    if (!at.clipped_to(box).empty()) ++stroke.pixels_inside;
    open.insert(open.end(), {at.moved(1, 0), at.moved(-1, 0), at.moved(0, 1), at.moved(0, -1)});
  }
  return stroke;
}

}  // namespace

Rect with_whole_strokes(const Rect& box, const imaging::GreyImage& page) {
  const float limit = ink_limit(page, box);
  imaging::GreyImage left = page;
  Rect grown = box;
  for (Pixels y = box.y; y < box.bottom(); ++y) {
    for (Pixels x = box.x; x < box.right(); ++x) {
      if (left.at(x, y) >= limit) continue;
      const Stroke stroke = take_stroke(left, {x, y, 1, 1}, limit, box);
      const Rect both =
          iiif::united(grown, Rect::between(stroke.box.x - 2, stroke.box.y - 2,
                                            stroke.box.right() + 2, stroke.box.bottom() + 2));
      // A small one is more likely a letter.
      const bool is_large = stroke.box.size().longer_side() > box.size().longer_side() / 4;
      if (is_large && stroke.pixels_inside >= least_share_inside * stroke.pixels &&
          static_cast<double>(both.size().area()) <=
              most_growth * static_cast<double>(box.size().area()))
        grown = both;
    }
  }
  return grown.clipped_to(Rect::of(page.size));
}

}  // namespace platen::indexer
