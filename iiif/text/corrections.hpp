#pragma once

#include <span>
#include <string>

#include "iiif/text/page_text.hpp"
#include "support/page_box.hpp"

namespace platen::iiif {

/// A person's reading of a line. It is tied to a place, so it holds for any OCR of the page.
struct Correction {
  PageBox box;           ///< Empty in text without boxes, where the next two find the line.
  int line = 0;          ///< From 0, counting those that corrections have removed.
  std::string original;  ///< As it was read when it was first corrected.
  std::string text;      ///< Empty if the line is no text at all.

  [[nodiscard]] bool is_of_same_line(const Correction& other) const {
    return box == other.box && (!box.empty() || (line == other.line && original == other.original));
  }
  bool operator==(const Correction&) const = default;
};

/// Each takes the place of all words in its box, however they are divided into lines.
void apply_corrections(std::span<const Correction> corrections, PageText& text);

}  // namespace platen::iiif
