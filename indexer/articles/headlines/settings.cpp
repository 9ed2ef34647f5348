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
  explicit Surveyor(const Sheet& sheet) : sheet_(&sheet), unit_(sheet.line_height) {
    for (const SetLine& line : sheet.lines) text_ = iiif::united(text_, line.box);
  }

  [[nodiscard]] Setting survey(const SetLine& line) const {
    Setting setting{.left = line.box.x,
                    .right = line.box.right(),
                    .letter_width = sheet_->letter_width,
                    .line_height = unit_};
    find_column(line, setting);
    look_sideways(line, setting);
    look_up_and_down(line, setting);
    const double left = real(line.box.x - setting.left) / unit_;
    const double right = real(setting.right - line.box.right()) / unit_;
    setting.is_centred =
        std::min(left, right) > 0.7 && std::abs(left - right) < std::max(1.5, (left + right) / 8);
    return setting;
  }

 private:
  /// From the nearest long lines, those below before those above.
  void find_column(const SetLine& line, Setting& setting) const {
    const Rect& box = line.box;
    std::vector<std::pair<Pixels, const SetLine*>> near;
    for (const SetLine& other : sheet_->lines) {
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
      setting.left = lefts[count / 4];
      setting.right = rights[count / 4];
      setting.letter_width = std::max(median_of(widths), 0.1);
      setting.line_height = std::max(median_of(heights), 1.0);
    }
    if (count > 0 && real(box.width) <= 1.15 * setting.width()) return;
    // It stands over several columns.
    Rect under;
    for (const SetLine& other : sheet_->lines) {
      const double down = real(other.box.middle_y() - box.middle_y());
      if (down > unit_ / 2 && real(other.box.middle_y() - box.bottom()) < 8 * unit_ &&
          real(shared_width(box, other.box)) > -2 * unit_)
        under = iiif::united(under, other.box);
    }
    if (under.empty()) return;
    setting.left = under.x;
    setting.right = under.right();
  }

  void look_sideways(const SetLine& line, Setting& setting) const {
    const Rect& box = line.box;
    const auto reach = std::llround(unit_);
    Pixels left = text_.x;
    Pixels right = text_.right();
    for (const Rect& rule : sheet_->rules) {
      if (rule.width > rule.height || rule.y > box.middle_y() + reach ||
          rule.bottom() < box.middle_y() - reach)
        continue;
      if (rule.middle_x() < box.x + reach) {
        left = std::max(left, rule.middle_x());
      } else if (rule.middle_x() > box.right() - reach) {
        right = std::min(right, rule.middle_x());
      }
    }
    setting.left = std::max(setting.left, left);
    setting.right = std::min(setting.right, right);
    for (const SetLine& other : sheet_->lines) {
      if (&other == &line || real(std::abs(other.box.middle_y() - box.middle_y())) >= 0.45 * unit_)
        continue;
      if (other.box.middle_x() < box.middle_x()) {
        left = std::max(left, other.box.right());
      } else {
        right = std::min(right, other.box.x);
      }
    }
    setting.free_left = real(box.x - left) / unit_;
    setting.free_right = real(right - box.right()) / unit_;
  }

  void look_up_and_down(const SetLine& line, Setting& setting) const {
    const Rect& box = line.box;
    const Rect column =
        Rect::between(std::min(setting.left, box.x), 0, std::max(setting.right, box.right()), 1);
    Pixels above = -1;
    Pixels below = INT64_MAX;
    for (int i = 0; i < std::ssize(sheet_->lines); ++i) {
      const SetLine& other = sheet_->lines[i];
      if (&other == &line ||
          2 * shared_width(column, other.box) <= std::min(other.box.width, column.width))
        continue;
      const Pixels y = other.box.middle_y();
      if (real(std::abs(y - box.middle_y())) <= 0.4 * unit_) {
        ++setting.neighbours;
      } else if (y < box.middle_y() && y > above) {
        above = y;
        setting.above = i;
      } else if (y > box.middle_y() && y < below) {
        below = y;
        setting.below = i;
      }
    }
    for (const Rect& rule : sheet_->rules) {
      if (rule.width <= rule.height || rule.x >= box.middle_x() || rule.right() <= box.middle_x())
        continue;
      const Pixels y = rule.middle_y();
      if (y < box.middle_y() && y > above && real(box.y - y) < 4 * unit_)
        setting.rule_above = std::max(setting.rule_above, real(rule.width) / setting.width());
      if (y > box.middle_y() && real(y - box.middle_y()) < 3.5 * unit_) ++setting.rules_below;
    }
    setting.space_above = setting.above < 0 ? 1e9 : real(box.middle_y() - above);
    setting.space_below = setting.below < 0 ? 1e9 : real(below - box.middle_y());
  }

  const Sheet* sheet_;
  double unit_;
  Rect text_;
};

}  // namespace

std::vector<Setting> settings_of(const Sheet& sheet) {
  const Surveyor surveyor(sheet);
  std::vector<Setting> settings;
  std::vector<double> spaces;
  for (const SetLine& line : sheet.lines) {
    settings.push_back(surveyor.survey(line));
    if (line.is_long()) spaces.push_back(settings.back().space_below);
  }
  const double usual = std::max(median_of(spaces), 1.0);
  for (Setting& setting : settings) {
    setting.space_above = std::min(setting.space_above / usual, 4.0);
    setting.space_below = std::min(setting.space_below / usual, 4.0);
  }
  return settings;
}

}  // namespace platen::indexer
