#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/geometry.hpp"

// A page's text, in reading order and as it was read: nothing is modernised. A box is empty where
// the place is unknown, as in plain text.
namespace platen::iiif {

struct Word {
  std::string text;  ///< With the hyphen, if it is broken at the line's end.
  Rect box;
  int confidence = -1;     ///< In per cent; -1 if unknown.
  bool is_joined = false;  ///< No space precedes it.

  bool operator==(const Word&) const = default;
};

struct Line {
  Rect box;
  std::vector<Word> words;
  /// The index of the page's correction that has made this line, or -1. It is not stored.
  int correction = -1;

  bool operator==(const Line&) const = default;
};

struct Block {
  Rect box;
  std::vector<Line> lines;

  bool operator==(const Block&) const = default;
};

/// A picture that the text's source marks with a box, or describes, or both.
struct Picture {
  Rect box;
  std::string description;
  std::string type;  ///< In the source's own words.

  bool operator==(const Picture&) const = default;
};

/// The text of one page as blocks, lines and words, whichever file or OCR engine it comes from.
struct PageText {
  Size size;
  std::vector<Block> blocks;
  std::vector<Picture> pictures;
  std::vector<Rect> rules;  ///< The printed lines that divide columns and articles.

  [[nodiscard]] std::vector<const Line*> lines() const;
  /// The plain text, with a newline after each line and an empty line between blocks.
  [[nodiscard]] std::string plain() const;
  /// Scales every box to a page of this size.
  void scale_to(Size image);
  /// Replaces each box that is known by what `move` makes of it.
  void move_boxes(const std::function<Rect(const Rect&)>& move);
  /// The words that lie mostly in the region, as a page of their own. Words without boxes are all
  /// kept.
  [[nodiscard]] PageText within(const Rect& region) const;
  bool operator==(const PageText&) const = default;
};

std::string text_of(std::span<const Word> words);

/// The smallest box around `a` and `b`. An empty box is ignored.
Rect united(const Rect& a, const Rect& b);

/// The part of `box` that `length` of its `total` letters take up, from the letter `start` on, if
/// all letters are equally large.
Rect stretch_of(const Rect& box, Pixels start, Pixels length, Pixels total, bool is_vertical);

/// The word without its final hyphen; empty if it does not end in a hyphen.
std::string_view before_hyphen(std::string_view word);

/// The JSON in which a page's text is stored in a book's pack.
std::string to_json(const PageText& text);
/// Throws Fault::damaged_file.
PageText page_text_from_json(std::string_view json);

}  // namespace platen::iiif
