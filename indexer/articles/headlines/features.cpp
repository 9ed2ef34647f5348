#include "indexer/articles/headlines/features.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "indexer/text/numerals.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

double real(auto number) {
  return static_cast<double>(number);
}

/// From -1 to 1, for a half to twice and beyond.
double ratio(double a, double b) {
  return std::clamp(std::log2(std::max(a, 0.01) / std::max(b, 0.01)), -1.0, 1.0);
}

double squashed(double length) {
  return std::asinh(std::clamp(length, -2.0, 60.0));
}

bool ends_in(const LayoutLine& line, std::initializer_list<std::string_view> endings) {
  return std::ranges::any_of(endings,
                             [&](std::string_view ending) { return line.text.ends_with(ending); });
}

class Describer {
 public:
  Describer(const PageLayout& layout, const std::vector<LinePlacement>& placements)
      : layout_(&layout), placements_(&placements) {
    for (int i = 0; i < std::ssize(layout.lines); ++i) {
      blocks_[layout.lines[i].block].push_back(i);
      ++repeats_[layout.lines[i].text];
    }
    // Blocks tell nothing if each is one line, or a whole column.
    int alone = 0;
    int short_blocks = 0;
    for (const auto& [number, lines] : blocks_) {
      if (lines.size() == 1 && line(lines.front()).is_long()) ++alone;
      if (lines.size() <= 4) ++short_blocks;
    }
    has_blocks_ =
        real(alone) < 0.8 * real(layout.long_lines()) && 10 * short_blocks > std::ssize(blocks_);
  }

  [[nodiscard]] bool is_candidate(int i) const {
    const LayoutLine& own = line(i);
    const LinePlacement& at = placement(i);
    const bool stands_out = at.is_centred || at.space_above > 1.15 || at.rule_above > 0 ||
                            size_of(i) > 0.25 || std::min(at.free_left, at.free_right) > 1 ||
                            2 * own.capitals > own.letters ||
                            (has_blocks_ && blocks_.at(own.block).size() < 4);
    return own.role == LineRole::text && own.letters >= 3 && !own.box.empty() && stands_out;
  }

  [[nodiscard]] Features describe(int i) const {
    Features all;
    add_place(all, i);
    add_wording(all, i);
    add_neighbours(all, i);
    add_surroundings(all, i);
    add_block(all, i);
    return all;
  }

 private:
  [[nodiscard]] const LayoutLine& line(int i) const { return layout_->lines[i]; }
  [[nodiscard]] const LinePlacement& placement(int i) const { return (*placements_)[i]; }
  [[nodiscard]] double size_of(int i) const {
    return ratio(line(i).letter_width(), placement(i).letter_width);
  }
  [[nodiscard]] double filled(int i) const {
    return std::min(real(line(i).box.width) / placement(i).width(), 1.3);
  }
  [[nodiscard]] double indent(int i) const {
    return real(line(i).box.x - placement(i).left) / layout_->line_height;
  }

  void add_place(Features& all, int i) const {
    const LayoutLine& own = line(i);
    const LinePlacement& at = placement(i);
    const double left = indent(i);
    const double right = real(at.right - own.box.right()) / layout_->line_height;
    const auto imbalance = [](double a, double b) {
      return std::min(std::abs(a - b) / std::max(std::abs(a + b), 1.0), 1.0);
    };
    all.insert(all.end(), {{"centred", real(at.is_centred)},
                           {"off_centre", squashed(std::abs(left - right))},
                           {"imbalance", imbalance(left, right)},
                           {"margin", squashed(std::min(left, right))},
                           {"indent", squashed(left)},
                           {"filled", filled(i)},
                           {"column", squashed(at.width() / layout_->line_height)},
                           {"free", squashed(std::min(at.free_left, at.free_right))},
                           {"free_imbalance", imbalance(at.free_left, at.free_right)},
                           {"neighbours", real(std::min(at.neighbours, 3))},
                           {"height", ratio(real(own.box.height), at.line_height)},
                           {"size", size_of(i)},
                           {"size_on_page", ratio(own.letter_width(), layout_->letter_width)},
                           {"space_above", std::log2(at.space_above)},
                           {"space_below", std::log2(at.space_below)},
                           {"ruled_above", real(at.rule_above > 0)},
                           {"rule_above", std::min(at.rule_above, 1.2)},
                           {"rules_below", real(std::min(at.rules_below, 2))}});
  }

  void add_wording(Features& all, int i) const {
    const LayoutLine& own = line(i);
    const std::string_view first = split(own.text, ' ').front();
    const auto numeral = Numeral::in(first);
    const bool is_numbered =
        first.ends_with('.') &&
        (first.size() == 2 || (numeral && numeral->style != Numeral::Style::arabic));
    all.insert(all.end(),
               {{"letters", squashed(own.letters / 8.0)},
                {"letter_share", real(own.letters) / own.length},
                {"digits", squashed(own.digits)},
                {"capitals", real(2 * own.capitals > own.letters)},
                {"capitalised", real(own.starts_with_capital)},
                {"numbered", real(is_numbered && own.starts_with_capital)},
                {"bracketed", real(own.text.starts_with('(') || own.text.starts_with('['))},
                {"ends_in_stop", real(ends_in(own, {"."}))},
                {"ends_open", real(ends_in(own, {",", ":", ";"}))},
                {"stops", squashed(real(std::ranges::count(own.text, '.')))},
                {"commas", squashed(real(std::ranges::count(own.text, ',')))},
                {"repeated", real(repeats_.at(own.text) > 1)}});
  }

  void add_neighbours(Features& all, int i) const {
    const int up = placement(i).above;
    const int down = placement(i).below;
    const auto above = [&](const auto& measure) { return up < 0 ? 0 : real(measure(up)); };
    const auto below = [&](const auto& measure) { return down < 0 ? 0 : real(measure(down)); };
    const auto centred = [&](int other) { return placement(other).is_centred; };
    const auto fills = [&](int other) { return filled(other); };
    const auto larger = [&](int other) {
      return ratio(line(i).letter_width(), line(other).letter_width());
    };
    const auto taller = [&](int other) {
      return ratio(real(line(i).box.height), real(line(other).box.height));
    };
    all.insert(
        all.end(),
        {{"above_centred", above(centred)},
         {"above_filled", above(fills)},
         {"above_smaller", above(larger)},
         {"above_lower", above(taller)},
         {"above_size", above([&](int other) { return size_of(other); })},
         {"above_open", above([&](int other) {
            return !ends_in(line(other), {".", "!", "?", ")", "\"", "“", "”"});
          })},
         {"above_space", above([&](int other) { return std::log2(placement(other).space_above); })},
         {"above_ruled", above([&](int other) { return placement(other).rule_above > 0; })},
         {"below_centred", below(centred)},
         {"below_filled", below(fills)},
         {"below_smaller", below(larger)},
         {"below_lower", below(taller)},
         {"below_indent", below([&](int other) { return squashed(indent(other)); })},
         {"below_capitalised", below([&](int other) { return line(other).starts_with_capital; })},
         {"below_ruled", below([&](int other) { return placement(other).rule_above > 0; })}});
  }

  void add_surroundings(Features& all, int i) const {
    const LinePlacement& at = placement(i);
    int prose = 0;
    for (int next = at.below, count = 0; next >= 0 && count < 5;
         next = placement(next).below, ++count)
      prose += filled(next) > 0.8 && line(next).length > 20 ? 1 : 0;
    double near = 0;
    double cells = 0;
    double text_above = 0;
    double text_below = 0;
    for (const LayoutLine& other : layout_->lines) {
      const double down =
          real(other.box.middle_y() - line(i).box.middle_y()) / layout_->line_height;
      if (std::abs(down) > 8 || other.box.middle_x() < at.left || other.box.middle_x() > at.right)
        continue;
      ++near;
      if (other.length < 12) ++cells;
      const double share = other.length * at.letter_width / at.width();
      if (down > 0.5 && down < 6) text_below += share;
      if (down < -0.5 && down > -3) text_above += share;
    }
    all.insert(all.end(), {{"prose_below", real(prose)},
                           {"cells_around", cells / std::max(near, 1.0)},
                           {"text_above", squashed(text_above)},
                           {"text_below", squashed(text_below)}});
  }

  void add_block(Features& all, int i) const {
    const std::vector<int>& block = blocks_.at(line(i).block);
    double characters = 0;
    double centred = 0;
    Rect box;
    for (const int other : block) {
      characters += line(other).length;
      centred += real(placement(other).is_centred);
      box = iiif::united(box, line(other).box);
    }
    const double known = real(has_blocks_);
    all.insert(all.end(),
               {{"has_blocks", known},
                {"starts_block", known * (block.front() == i ? 1 : -1)},
                {"joins_above",
                 known * (placement(i).above >= 0 && line(placement(i).above).block == line(i).block
                              ? 1
                              : -1)},
                {"block_lines", known * (std::min(squashed(real(block.size())), 3.0) - 1.5)},
                {"block_characters", known * (squashed(characters / 20) - 2)},
                {"block_centred", known * ((centred / real(block.size())) - 0.5)},
                {"block_wider", known * (ratio(real(box.width), real(line(i).box.width)) - 0.5)}});
  }

  const PageLayout* layout_;
  const std::vector<LinePlacement>* placements_;
  std::map<int, std::vector<int>> blocks_;
  std::map<std::string_view, int> repeats_;
  bool has_blocks_ = false;
};

}  // namespace

std::vector<Features> features_of(const PageLayout& layout,
                                  const std::vector<LinePlacement>& placements) {
  const Describer describer(layout, placements);
  std::vector<Features> features(layout.lines.size());
  for (int i = 0; i < std::ssize(features); ++i) {
    if (describer.is_candidate(i)) features[i] = describer.describe(i);
  }
  return features;
}

}  // namespace platen::indexer
