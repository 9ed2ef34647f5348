#pragma once

#include <algorithm>
#include <cmath>

#include "support/geometry.hpp"

namespace platen {

/// A rectangle on a page, in fractions of the page's width and height, so that it holds for a scan
/// of any size.
struct PageBox {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;

  /// The box with these edges, clipped to the page and rounded to five decimals.
  static PageBox between(double left, double top, double right, double bottom) {
    constexpr double steps = 100'000;
    const auto step = [](double place) { return std::round(std::clamp(place, 0.0, 1.0) * steps); };
    const double across = step(right) - step(left);
    const double down = step(bottom) - step(top);
    if (across <= 0 || down <= 0) return {};
    return {step(left) / steps, step(top) / steps, across / steps, down / steps};
  }
  static PageBox of(const Rect& box, Size page) {
    const auto share = [](Pixels part, Pixels whole) {
      return static_cast<double>(part) / static_cast<double>(whole);
    };
    return between(share(box.x, page.width), share(box.y, page.height),
                   share(box.right(), page.width), share(box.bottom(), page.height));
  }

  [[nodiscard]] double right() const { return x + width; }
  [[nodiscard]] double bottom() const { return y + height; }
  [[nodiscard]] double area() const { return width * height; }
  /// A key from 0 to 5 that sorts boxes in reading order: from the top down, and within a row from
  /// left to right.
  [[nodiscard]] double reading_place() const { return (4 * y) + x; }
  [[nodiscard]] bool empty() const { return width <= 0 || height <= 0; }

  /// The box in pixels, at least one wide and high. An empty box stands for the whole page.
  [[nodiscard]] Rect on(Size page) const {
    if (empty()) return Rect::of(page);
    const auto at = [](double share, Pixels whole) {
      return std::min<Pixels>(std::llround(share * static_cast<double>(whole)), whole);
    };
    const Pixels left = std::min(at(x, page.width), page.width - 1);
    const Pixels top = std::min(at(y, page.height), page.height - 1);
    return Rect::between(left, top, std::max(at(right(), page.width), left + 1),
                         std::max(at(bottom(), page.height), top + 1));
  }

  [[nodiscard]] double area_shared_with(const PageBox& other) const {
    return std::max(std::min(right(), other.right()) - std::max(x, other.x), 0.0) *
           std::max(std::min(bottom(), other.bottom()) - std::max(y, other.y), 0.0);
  }
  /// Intersection over union.
  [[nodiscard]] double overlap(const PageBox& other) const {
    const double shared = area_shared_with(other);
    return shared > 0 ? shared / (area() + other.area() - shared) : 0;
  }
  bool operator==(const PageBox&) const = default;
};

}  // namespace platen
