#pragma once

#include <string>

namespace platen::store {

/// Where a page lies in the library.
struct PageSource {
  std::string file;
  std::string member;  ///< If the file is a ZIP.
  int number = 0;      ///< From 1, in a PDF or a TIFF of several pages.

  /// The file, member and number, joined by slashes. This is also an identifier for the Image API.
  [[nodiscard]] std::string text() const {
    return file + (member.empty() ? "" : '/' + member) +
           (number == 0 ? "" : '/' + std::to_string(number));
  }
  bool operator==(const PageSource&) const = default;
};

}  // namespace platen::store
