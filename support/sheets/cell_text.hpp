#pragma once

#include <string>
#include <string_view>

namespace platen {

/// Gathers the text of a workbook's cell or shared string from the elements inside it.
class CellText {
 public:
  void open(std::string_view element);
  void close(std::string_view element);
  void add(std::string_view characters);
  /// Returns the text, trimmed, and starts anew.
  std::string take();

 private:
  std::string text_;
  bool is_in_text_ = false;
  bool is_in_pronunciation_ = false;
};

}  // namespace platen
