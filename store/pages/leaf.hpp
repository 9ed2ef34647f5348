#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "store/library/page_source.hpp"
#include "support/geometry.hpp"
#include "support/io/file.hpp"

// What the library's files say about a page.
namespace platen::store {

/// A page's image in the library: where it lies, and what its headers say.
struct Scan {
  PageSource source;
  FileStamp stamp;  ///< Of `source.file`.
  std::string fingerprint;
  Size size;  ///< After the image has been turned upright.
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
  int place = -1;  ///< If the file covers the whole book: the page's index in the book.
  int page_count = 0;
  // The page's index and the count of pages again, but counting the scans that the book leaves out.
  int scan_place = 0;
  int scan_count = 0;

  bool operator==(const TextSource&) const = default;
};

/// Another file that shows the same page, such as an access copy or a thumbnail.
struct Form {
  PageSource source;
  FileStamp stamp;

  bool operator==(const Form&) const = default;
};

/// The side of an opening on which a page lies.
enum class Hand { unknown = 0, left = 1, right = 2 };

// Two of a leaf's types that change how it is shown.
constexpr std::string_view foldout_type = "foldout";
constexpr std::string_view target_type = "target";  ///< A colour chart or other test image.

/// A page as the library's files give it: its scan, and what the book's other files say about it.
struct Leaf {
  Scan scan;
  std::string label;  ///< The printed number, or empty.
  std::string type;   ///< Such as "cover" or "title"; empty if unknown.
  int dpi = 0;
  std::vector<TextSource> texts;
  std::vector<Form> forms;
  Hand hand = Hand::unknown;

  bool operator==(const Leaf&) const = default;
};

}  // namespace platen::store
