#include "indexer/illustrations/captions.hpp"

#include <algorithm>
#include <array>

#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

using iiif::Line;
using Lines = std::vector<const Line*>;

constexpr std::size_t most_lines = 3;
/// Below this, OCR has read the picture's own strokes, or too badly to quote.
constexpr int least_confidence = 60;

/// "Fig. 12", "Plate IV".
bool is_numbered(const Line& line) {
  constexpr std::array<std::string_view, 16> words{
      "fig", "figs", "figure", "figur",     "figura", "plate",  "pl",     "planche",
      "abb", "taf",  "tafel",  "abbildung", "tav",    "tavola", "lamina", "illustration"};
  const std::vector<std::string> terms = search_terms(iiif::text_of(line.words));
  const char initial = line.words.front().text[0];
  if (terms.size() < 2 || to_lower(initial) == initial || std::ranges::count(words, terms[0]) == 0)
    return false;
  if (is_digit(terms[1][0])) return true;
  // Not "Plate I had left".
  const bool has_stop =
      terms.size() == 2 ||
      (line.words.size() > 1 && line.words[1].text.find_first_of(".:") != std::string::npos);
  return has_stop && terms[1].find_first_not_of("ivxlc") == std::string::npos;
}

bool is_legible(const Line& line) {
  std::int64_t doubt = 0;
  for (const iiif::Word& word : line.words)
    doubt += word.confidence < 0 ? 0 : least_confidence - word.confidence;
  return doubt <= 0;
}

/// Those in the box's own column on one side of it, the nearest first.
Lines lines_beyond(const Rect& box, const Lines& all, bool is_below) {
  Lines found;
  for (const Line* line : all) {
    const Rect& own = line->box;
    const Pixels shared = std::min(own.right(), box.right()) - std::max(own.x, box.x);
    // The box may have taken in the nearest line.
    const bool is_beyond = is_below ? own.bottom() + (own.height / 2) > box.bottom()
                                    : own.y - (own.height / 2) < box.y;
    if (is_beyond && !own.empty() && 2 * shared > std::min(own.width, box.width))
      found.push_back(line);
  }
  std::ranges::stable_sort(found, {},
                           [&](const Line* line) { return is_below ? line->box.y : -line->box.y; });
  return found;
}

Pixels gap_between(const Rect& a, const Rect& b) {
  return std::max(a.y, b.y) - std::min(a.bottom(), b.bottom());
}

bool is_centred(const Rect& line, const Rect& box) {
  return std::abs(line.x + line.right() - box.x - box.right()) < box.width / 5 &&
         10 * line.width < 11 * box.width;
}

/// The first lines, up to a gap or to one that is set much wider.
Lines first_paragraph(const Lines& lines, const Rect& box) {
  Lines paragraph{lines.front()};
  while (paragraph.size() < lines.size()) {
    const Rect& last = paragraph.back()->box;
    const Rect& next = lines[paragraph.size()]->box;
    if (5 * gap_between(last, next) > 4 * last.height ||
        (!is_centred(next, box) && next.width > std::max(box.width, last.width) * 11 / 10))
      break;
    paragraph.push_back(lines[paragraph.size()]);
  }
  return paragraph;
}

/// Running text is longer or fills the column, and a heading is larger than the rest.
bool is_set_as_caption(const Lines& paragraph, const Rect& box, const Lines& all) {
  std::vector<Pixels> heights;
  for (const Line* line : all) heights.push_back(line->box.height);
  std::ranges::sort(heights);
  return paragraph.size() <= most_lines && 10 * paragraph.back()->box.width < 9 * box.width &&
         std::ranges::all_of(
             paragraph,
             [&](const Line* line) {
               return is_centred(line->box, box) && is_legible(*line) &&
                      10 * line->box.height <= 13 * heights[heights.size() / 2];
             });
}

std::string joined(const Lines& lines) {
  std::string text;
  for (const Line* line : lines) {
    if (const std::string_view unbroken = iiif::before_hyphen(text); !unbroken.empty()) {
      text.resize(unbroken.size());
    } else if (!text.empty()) {
      text += ' ';
    }
    text += iiif::text_of(line->words);
  }
  return text;
}

}  // namespace

std::string caption_of(const Rect& box, const iiif::PageText& text) {
  const Lines all = text.lines();
  const auto is_near = [&](const Lines& lines) {
    return !lines.empty() && gap_between(box, lines.front()->box) <=
                                 std::max(3 * lines.front()->box.height, text.size.height / 25);
  };
  const Lines above = lines_beyond(box, all, false);
  const Lines below = lines_beyond(box, all, true);
  Lines caption;
  if (is_near(below)) {
    const Lines paragraph = first_paragraph(below, box);
    if (is_numbered(*below.front())) {
      // Running text may follow it closely, or may only start like a caption.
      if (paragraph.size() <= 2 * most_lines) return joined(paragraph);
      return 10 * paragraph[0]->box.width < 8 * paragraph[1]->box.width ? joined({paragraph[0]})
                                                                        : "";
    }
    if (is_set_as_caption(paragraph, box, all)) caption = paragraph;
  }
  if (is_near(above) && is_numbered(*above.front()) && is_centred(above.front()->box, box))
    caption.insert(caption.begin(), above.front());
  const std::string found = joined(caption);
  // Not a page number, a signature mark or a speck.
  const auto terms = search_terms(found);
  const bool has_words = std::ranges::any_of(terms, [](const std::string& term) {
    return term.size() >= 3 && !is_digit(term[0]) &&
           term.find_first_not_of("ivxlcj") != std::string::npos;
  });
  return has_words ? found : "";
}

}  // namespace platen::indexer
