#include <algorithm>
#include <cmath>

#include "indexer/articles/headlines/features.hpp"

namespace platen::indexer {
namespace {

constexpr std::size_t lines_for_a_column = 7;

double real(Pixels length) {
  return static_cast<double>(length);
}

class Surveyor {
 public:
  explicit Surveyor(const PageLayout& layout) : layout_(&layout), unit_(layout.line_height) {
    for (const LayoutLine& line : layout.lines) text_ = iiif::united(text_, line.box);
  }

  [[nodiscard]] LinePlacement survey(const LayoutLine& line) const {
    LinePlacement placement{.left = line.box.x,
                            .right = line.box.right(),
                            .letter_width = layout_->letter_width,
                            .line_height = unit_};
    find_column(line, placement);
    look_sideways(line, placement);
    look_up_and_down(line, placement);
    const double left = real(line.box.x - placement.left) / unit_;
    const double right = real(placement.right - line.box.right()) / unit_;
    placement.is_centred =
        std::min(left, right) > 0.7 && std::abs(left - right) < std::max(1.5, (left + right) / 8);
    return placement;
  }

 private:
  /// From the nearest long lines, those below before those above.
  void find_column(const LayoutLine& line, LinePlacement& placement) const {
    const Rect& box = line.box;
    std::vector<std::pair<Pixels, const LayoutLine*>> near;
    for (const LayoutLine& other : layout_->lines) {
      if (&other == &line || !other.is_long() || other.box.x >= box.middle_x() ||
          other.box.right() <= box.middle_x())
        continue;
      const Pixels down = other.box.middle_y() - box.middle_y();
      near.emplace_back(down > 0 ? down : -2 * down, &other);
    }
    const std::size_t count = std::min(near.size(), lines_for_a_column);
    std::ranges::partial_sort(near, near.begin() + static_cast<std::ptrdiff_t>(count));
    std::vector<Pixels> lefts;
    std::vector<Pixels> rights;
    std::vector<double> widths;
    std::vector<double> heights;
    for (const auto& [distance, other] : std::span(near).first(count)) {
      lefts.push_back(other->box.x);
      rights.push_back(other->box.right());
      widths.push_back(other->letter_width());
      heights.push_back(real(other->box.height));
    }
    if (count > 0) {
      std::ranges::sort(lefts);
      std::ranges::sort(rights, std::greater());
      placement.left = lefts[count / 4];
      placement.right = rights[count / 4];
      placement.letter_width = std::max(median_of(widths), 0.1);
      placement.line_height = std::max(median_of(heights), 1.0);
    }
    if (count > 0 && real(box.width) <= 1.15 * placement.width()) return;
    // It stands over several columns.
    Rect under;
    for (const LayoutLine& other : layout_->lines) {
      const double down = real(other.box.middle_y() - box.middle_y());
      if (down > unit_ / 2 && real(other.box.middle_y() - box.bottom()) < 8 * unit_ &&
          real(shared_width(box, other.box)) > -2 * unit_)
        under = iiif::united(under, other.box);
    }
    if (under.empty()) return;
    placement.left = under.x;
    placement.right = under.right();
  }

  void look_sideways(const LayoutLine& line, LinePlacement& placement) const {
    const Rect& box = line.box;
    const auto reach = std::llround(unit_);
    Pixels left = text_.x;
    Pixels right = text_.right();
    for (const Rect& rule : layout_->rules) {
      if (rule.width > rule.height || rule.y > box.middle_y() + reach ||
          rule.bottom() < box.middle_y() - reach)
        continue;
      if (rule.middle_x() < box.x + reach) {
        left = std::max(left, rule.middle_x());
      } else if (rule.middle_x() > box.right() - reach) {
        right = std::min(right, rule.middle_x());
      }
    }
    placement.left = std::max(placement.left, left);
    placement.right = std::min(placement.right, right);
    for (const LayoutLine& other : layout_->lines) {
      if (&other == &line || real(std::abs(other.box.middle_y() - box.middle_y())) >= 0.45 * unit_)
        continue;
      if (other.box.middle_x() < box.middle_x()) {
        left = std::max(left, other.box.right());
      } else {
        right = std::min(right, other.box.x);
      }
    }
    placement.free_left = real(box.x - left) / unit_;
    placement.free_right = real(right - box.right()) / unit_;
  }

  void look_up_and_down(const LayoutLine& line, LinePlacement& placement) const {
    const Rect& box = line.box;
    const Rect column = Rect::between(std::min(placement.left, box.x), 0,
                                      std::max(placement.right, box.right()), 1);
    Pixels above = -1;
    Pixels below = INT64_MAX;
    for (int i = 0; i < std::ssize(layout_->lines); ++i) {
      const LayoutLine& other = layout_->lines[i];
      if (&other == &line ||
          2 * shared_width(column, other.box) <= std::min(other.box.width, column.width))
        continue;
      const Pixels y = other.box.middle_y();
      if (real(std::abs(y - box.middle_y())) <= 0.4 * unit_) {
        ++placement.neighbours;
      } else if (y < box.middle_y() && y > above) {
        above = y;
        placement.above = i;
      } else if (y > box.middle_y() && y < below) {
        below = y;
        placement.below = i;
      }
    }
    for (const Rect& rule : layout_->rules) {
      if (rule.width <= rule.height || rule.x >= box.middle_x() || rule.right() <= box.middle_x())
        continue;
      const Pixels y = rule.middle_y();
      if (y < box.middle_y() && y > above && real(box.y - y) < 4 * unit_)
        placement.rule_above = std::max(placement.rule_above, real(rule.width) / placement.width());
      if (y > box.middle_y() && real(y - box.middle_y()) < 3.5 * unit_) ++placement.rules_below;
    }
    placement.space_above = placement.above < 0 ? 1e9 : real(box.middle_y() - above);
    placement.space_below = placement.below < 0 ? 1e9 : real(below - box.middle_y());
  }

  const PageLayout* layout_;
  double unit_;
  Rect text_;
};

}  // namespace

std::vector<LinePlacement> placements_of(const PageLayout& layout) {
  const Surveyor surveyor(layout);
  std::vector<LinePlacement> placements;
  std::vector<double> spaces;
  for (const LayoutLine& line : layout.lines) {
    placements.push_back(surveyor.survey(line));
    if (line.is_long()) spaces.push_back(placements.back().space_below);
  }
  const double usual = std::max(median_of(spaces), 1.0);
  for (LinePlacement& placement : placements) {
    placement.space_above = std::min(placement.space_above / usual, 4.0);
    placement.space_below = std::min(placement.space_below / usual, 4.0);
  }
  return placements;
}

}  // namespace platen::indexer
