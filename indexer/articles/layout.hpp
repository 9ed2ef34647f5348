#pragma once

#include <string>
#include <vector>

#include "iiif/text/page_text.hpp"
#include "store/packs/manifest.hpp"

namespace platen::indexer {

/// A page with more lines is not analysed, since the time grows with the square. A broadsheet of
/// tables has a third of this.
constexpr std::size_t most_lines = 12'000;

enum class LineRole { text, running_head, masthead };

/// Where a word starts in the text of its line, and where its middle is on the page.
struct WordPlace {
  std::uint32_t offset = 0;  ///< Of the space before it, if it has one.
  std::int32_t x = 0;
  std::int32_t y = 0;
};

/// A printed line, with the counts that its role is told by.
struct LayoutLine {
  Rect box;
  std::string text;
  std::string name;  ///< The name of its IIIF annotation.
  int block = 0;
  int correction = -1;  ///< As in iiif::Line.
  int confidence = -1;
  int length = 0;  ///< In characters.
  int letters = 0;
  int capitals = 0;
  int digits = 0;
  bool starts_with_capital = false;  ///< Its first letter is not a small one.
  LineRole role = LineRole::text;
  std::vector<WordPlace> words;

  [[nodiscard]] double letter_width() const {
    return static_cast<double>(box.width) / std::max(length, 1);
  }
  [[nodiscard]] bool is_legible() const { return confidence < 0 || confidence >= 55; }
  /// Long enough to be a line of a paragraph.
  [[nodiscard]] bool is_long() const { return length >= 25 && 2 * letters > length; }
};

/// What the finding of articles knows of a page.
struct PageLayout {
  store::PackPage page;
  std::vector<LayoutLine> lines;  ///< In reading order.
  std::vector<Rect> rules;
  // The usual measures of its body text.
  double line_height = 1;
  double letter_width = 1;
  std::vector<Rect> leaves;  ///< The page, or its two halves if the scan shows an opening.

  static PageLayout of(store::PackPage page, const iiif::PageText& text);

  [[nodiscard]] std::size_t long_lines() const;
  /// The first line that is neither running head nor masthead; the number of lines if there is
  /// none.
  [[nodiscard]] int first_line() const;
  [[nodiscard]] store::Place place_of(int line) const;
  /// The line that now stands at a place, or else the next one below it.
  [[nodiscard]] int line_at(const store::Place& place) const;
};

double median_of(std::vector<double> values);
/// How far two boxes overlap from left to right; negative if they do not.
Pixels shared_width(const Rect& a, const Rect& b);

}  // namespace platen::indexer
