#pragma once

#include <string>
#include <vector>

#include "store/library/page_source.hpp"
#include "support/geometry.hpp"
#include "support/io/file.hpp"

// What the library's files say about a page.
namespace platen::store {

/// What reading a page's headers gives.
struct Scan {
  PageSource source;
  FileStamp stamp;  ///< Of `source.file`.
  std::string fingerprint;
  Size size;  ///< Upright.
  bool has_colour = false;
  bool has_alpha = false;
  int rotation = 0;  ///< Degrees clockwise that make it upright, after any mirroring.
  bool is_mirrored = false;
  int dpi = 0;  ///< 0 if the file does not say.

  bool operator==(const Scan&) const = default;
};

/// A file that may hold a page's text.
struct TextSource {
  PageSource source;
  FileStamp stamp;
  int place = -1;  ///< If it is for the whole book: the page's index.
  int page_count = 0;
  // The same, with the leaves that the book leaves out.
  int scan_place = 0;
  int scan_count = 0;

  bool operator==(const TextSource&) const = default;
};

/// A scan with what the book's other files say about it.
struct Leaf {
  Scan scan;
  std::string label;  ///< The printed number, or empty.
  std::string type;   ///< Such as "cover" or "title"; empty if unknown.
  int dpi = 0;
  std::vector<TextSource> texts;

  bool operator==(const Leaf&) const = default;
};

}  // namespace platen::store
