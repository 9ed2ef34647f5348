#include "iiif/text/corrections.hpp"

#include <algorithm>
#include <climits>
#include <optional>

#include "support/text/distance.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::iiif {
namespace {

constexpr int certain = 100;

/// Words that are left as they were at either end keep their boxes. The others share the rest.
Line corrected_line(const Rect& box, const std::vector<Word>& before, std::string_view text,
                    int correction) {
  Line line{box, {}, correction};
  for (const std::string_view word : split(text, ' ')) {
    if (!word.empty()) line.words.push_back({std::string(word), {}, certain});
  }
  std::span<Word> open(line.words);
  std::span<const Word> replaced(before);
  const auto can_keep = [&](bool is_same) { return is_same || open.size() == replaced.size(); };
  // One old word is left for the new ones to stand on.
  while (!open.empty() && replaced.size() > 1 &&
         can_keep(open.front().text == replaced.front().text)) {
    open.front().box = replaced.front().box;
    open = open.subspan(1);
    replaced = replaced.subspan(1);
  }
  while (!open.empty() && replaced.size() > 1 && open.back().text == replaced.back().text) {
    open.back().box = replaced.back().box;
    open = open.first(open.size() - 1);
    replaced = replaced.first(replaced.size() - 1);
  }
  Rect room = replaced.empty() ? box : Rect{};
  for (const Word& word : replaced) room = united(room, word.box);
  Pixels total = -1;
  for (const Word& word : open) total += std::ssize(letters_of(word.text)) + 1;
  Pixels start = 0;
  for (Word& word : open) {
    const Pixels length = std::ssize(letters_of(word.text));
    word.box = stretch_of(room, is_right_to_left(text) ? total - start - length : start, length,
                          total, box.height > 2 * box.width);
    start += length + 1;
  }
  return line;
}

/// The boxes of neighbouring lines overlap, so it is not enough that a word lies inside.
bool is_level_with(const Rect& line, const Rect& box) {
  if (box.height > 2 * box.width) return true;
  return 3 * std::abs(line.middle_y() - box.middle_y()) <= std::max(box.height, line.height);
}

void correct_box(const Rect& box, std::string_view reading, int number, PageText& text) {
  std::vector<Word> taken;
  std::optional<std::pair<Block*, std::ptrdiff_t>> place;
  const bool is_exact = std::ranges::count(text.lines(), box, &Line::box) > 0;
  for (Block& block : text.blocks) {
    for (Line& line : block.lines) {
      if (is_exact ? line.box != box : !is_level_with(line.box, box)) continue;
      const auto inside = std::ranges::stable_partition(line.words, [&](const Word& word) {
        return !is_exact && !box.holds_middle_of(word.box);
      });
      if (inside.empty()) continue;
      if (!place) place.emplace(&block, &line - block.lines.data());
      taken.insert(taken.end(), inside.begin(), inside.end());
      line.words.erase(inside.begin(), inside.end());
      line.box = {};
      for (const Word& word : line.words) line.box = united(line.box, word.box);
    }
  }
  // Where this OCR has read nothing, it follows the nearest line above.
  Pixels lowest = -1;
  for (Block& block : text.blocks) {
    for (const Line& line : block.lines) {
      const Rect& other = line.box;
      if (!taken.empty() || other.y <= lowest || other.y > box.y || other.right() < box.x ||
          other.x > box.right())
        continue;
      lowest = other.y;
      place.emplace(&block, &line - block.lines.data() + 1);
    }
  }
  if (!place) place.emplace(&*text.blocks.insert(text.blocks.begin(), {box}), 0);
  std::vector<Line>& lines = place->first->lines;
  lines.insert(lines.begin() + place->second, corrected_line(box, taken, reading, number));
}

/// Without boxes, it is for the line that reads most like the one that was corrected, and among
/// equals for the nearest.
void correct_unplaced(const Correction& correction, int number, PageText& text) {
  const std::u32string original = letters_of(correction.original);
  Line* best = nullptr;
  std::pair<std::int64_t, int> least{std::ssize(original) / 2, INT_MAX};
  int place = 0;
  for (Block& block : text.blocks) {
    for (Line& line : block.lines) {
      const std::pair own{edit_distance(letters_of(text_of(line.words)), original),
                          std::abs(place++ - correction.line)};
      if (line.correction >= 0 || own >= least) continue;
      best = &line;
      least = own;
    }
  }
  if (best) {
    *best = corrected_line(best->box, best->words, correction.text, number);
  } else {
    text.blocks.push_back({{}, {corrected_line({}, {}, correction.text, number)}});
  }
}

}  // namespace

void apply_corrections(std::span<const Correction> corrections, PageText& text) {
  if (corrections.empty()) return;
  const std::vector<const Line*> lines = text.lines();
  const bool lacks_boxes = !lines.empty() && std::ranges::all_of(lines, [](const Line* line) {
    return line->box.empty();
  });
  for (int number = 0; number < std::ssize(corrections); ++number) {
    const Correction& correction = corrections[number];
    if (correction.box.empty() || lacks_boxes) {
      correct_unplaced(correction, number, text);
    } else {
      correct_box(correction.box.on(text.size), correction.text, number, text);
    }
  }
  for (Block& block : text.blocks)
    std::erase_if(block.lines, [](const Line& line) { return line.words.empty(); });
  std::erase_if(text.blocks, [](const Block& block) { return block.lines.empty(); });
}

}  // namespace platen::iiif
