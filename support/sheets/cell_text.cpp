#include "support/sheets/cell_text.hpp"

#include <charconv>

#include "support/sheets/limits.hpp"
#include "support/text/csv_rows.hpp"
#include "support/text/unicode.hpp"

namespace platen {
namespace {

/// A workbook writes what XML forbids as _x000D_.
std::string without_escapes(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; (at = text.find("_x")) != std::string_view::npos;) {
    plain += text.substr(0, at);
    text.remove_prefix(at);
    unsigned code = 0;
    const bool is_escape = text.size() > 6 && text[6] == '_' &&
                           std::from_chars(&text[2], &text[6], code, 16).ptr == &text[6];
    if (!is_escape) {
      plain += '_';
    } else if (code == '\n' || (code >= ' ' && (code < 0xd800 || code > 0xdfff))) {
      append_letter(plain, code);
    }
    text.remove_prefix(is_escape ? 7 : 1);
  }
  return plain += text;
}

}  // namespace

void CellText::open(std::string_view element) {
  if (element == "rph") is_in_pronunciation_ = true;
  is_in_text_ = !is_in_pronunciation_ && (element == "t" || element == "v");
}

void CellText::close(std::string_view element) {
  if (element == "rph") is_in_pronunciation_ = false;
  is_in_text_ = false;
}

void CellText::add(std::string_view characters) {
  // What is kept is still too long, so the row is refused.
  if (is_in_text_ && text_.size() <= 8 * sheet_limits::cell_bytes) text_ += characters;
}

std::string CellText::take() {
  std::string text = trimmed_cell(without_escapes(text_));
  text_.clear();
  return text;
}

}  // namespace platen
