#pragma once

#include <optional>
#include <string>
#include <vector>

#include "services/permitted.hpp"

// A page's lines, and correcting them. Both throw as `permitted_page`.
namespace platen::services {

struct TextLine {
  std::string page_id;
  std::string name;  ///< That of its annotation. A correction may change it.
  std::string text;
  PageBox box;                          ///< Empty in text without boxes.
  int confidence = -1;                  ///< In per cent; -1 if unknown.
  std::optional<std::string> original;  ///< What the OCR has read, if the line is corrected.
};

struct PageLines {
  std::vector<TextLine> lines;  ///< In reading order.
  std::uint64_t revision = 0;   ///< Of the page.
};

PageLines list_lines(const Context& context, const Principal& principal, std::string_view page_id);

struct LineCorrection {
  std::optional<std::string> text;  ///< Nothing brings back the OCR's. Empty removes the line.
  std::uint64_t revision = 0;       ///< If not 0 and not the page's: Fault::stale.
};

/// The correction is logged, and is served and found at once.
PageLines correct_line(const Context& context, const Principal& principal, std::string_view page_id,
                       std::string_view line_name, const LineCorrection& correction);

}  // namespace platen::services
