#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace platen::indexer {

/// A page's number as it is printed.
struct Numeral {
  enum class Style { arabic, small_roman, capital_roman };

  int value = 0;
  Style style = Style::arabic;

  /// The numeral that a word is, if any. Brackets, dashes and stops around it are passed over.
  static std::optional<Numeral> in(std::string_view word);

  [[nodiscard]] std::string text() const;
  /// Whether it stands so many pages before the other.
  [[nodiscard]] bool leads_to(const Numeral& other, int pages) const {
    return (style == Style::arabic) == (other.style == Style::arabic) &&
           other.value == value + pages;
  }
};

}  // namespace platen::indexer
