#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/geometry.hpp"
#include "support/io/file.hpp"

namespace platen::imaging::pdf {

/// What platen-pdf reports of one page of a PDF.
struct Page {
  int number = 1;
  Size size;  ///< In pixels, as the page is shown, at the resolution of its scan.
  double width_points = 0;
  double height_points = 0;
  int quarter_turns = 0;  ///< Clockwise, from the stored page to the shown one.
  bool is_gray = false;
  /// If the page is nothing but one JPEG or JPEG 2000, where that image lies in the file. Otherwise
  /// both are 0.
  std::uint64_t scan_offset = 0;
  std::uint64_t scan_size = 0;
  std::string fingerprint;
  std::string label;  ///< The printed number, if the file gives one.
};

struct Document {
  std::string title;
  std::string author;
  std::vector<Page> pages;
};

/// Runs the helper program platen-pdf on the file. Throws Fault::damaged_file, also if the file
/// needs a password.
Document inspect(const StampedSource& file);

bool is_pdf(const ByteSource& source);

}  // namespace platen::imaging::pdf
