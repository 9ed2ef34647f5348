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
  int correction = -1;  ///< The number of the page's correction that has made it. Not stored.

  bool operator==(const Line&) const = default;
};

struct Block {
  Rect box;
  std::vector<Line> lines;

  bool operator==(const Block&) const = default;
};

/// One that the source marks with a box, or describes, or both.
struct Picture {
  Rect box;
  std::string description;
  std::string type;  ///< In the source's own words.

  bool operator==(const Picture&) const = default;
};

struct PageText {
  Size size;
  std::vector<Block> blocks;
  std::vector<Picture> pictures;
  std::vector<Rect> rules;  ///< The printed lines that divide columns and articles.

  [[nodiscard]] std::vector<const Line*> lines() const;
  /// A line for each line, and an empty one between blocks.
  [[nodiscard]] std::string plain() const;
  /// Every box is moved into a page of this size.
  void scale_to(Size image);
  /// Replaces each box that is known.
  void move_boxes(const std::function<Rect(const Rect&)>& move);
  /// What lies mostly in the region, as a page of its own. Text without boxes is all kept.
  [[nodiscard]] PageText within(const Rect& region) const;
  bool operator==(const PageText&) const = default;
};

std::string text_of(std::span<const Word> words);

/// The smallest box around both. An empty one does not count.
Rect united(const Rect& a, const Rect& b);

/// Where `length` of `total` letters stand, from `start` on, if all are equally large.
Rect stretch_of(const Rect& box, Pixels start, Pixels length, Pixels total, bool is_vertical);

/// The word without the hyphen that it ends in; empty if it ends in none.
std::string_view before_hyphen(std::string_view word);

/// The form in a pack.
std::string to_json(const PageText& text);
/// Throws Fault::bad_master.
PageText page_text_from_json(std::string_view json);

}  // namespace platen::iiif
