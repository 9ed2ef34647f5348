#pragma once

#include <span>
#include <string>

#include "iiif/text/page_text.hpp"
#include "support/page_box.hpp"

namespace platen::iiif {

/// A person's correction of one line. It is tied to a place, so it holds for any OCR of the page.
struct Correction {
  PageBox box;           ///< Empty in text without boxes. `line` and `original` then find the line.
  int line = 0;          ///< From 0, counting the lines that corrections have removed.
  std::string original;  ///< The line as OCR had read it when it was first corrected.
  std::string text;      ///< Empty if the line is no text at all.

  [[nodiscard]] bool is_of_same_line(const Correction& other) const {
    return box == other.box && (!box.empty() || (line == other.line && original == other.original));
  }
  bool operator==(const Correction&) const = default;
};

/// Each correction replaces all the words in its box, however they are divided into lines.
void apply_corrections(std::span<const Correction> corrections, PageText& text);

}  // namespace platen::iiif
