#include "indexer/text/numerals.hpp"

#include <algorithm>
#include <array>

#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

constexpr auto roman_signs = std::to_array<std::pair<std::string_view, int>>({{"cd", 400},
                                                                              {"c", 100},
                                                                              {"xc", 90},
                                                                              {"l", 50},
                                                                              {"xl", 40},
                                                                              {"x", 10},
                                                                              {"ix", 9},
                                                                              {"v", 5},
                                                                              {"iv", 4},
                                                                              {"i", 1}});

}  // namespace

std::optional<Numeral> Numeral::in(std::string_view word) {
  const std::vector<std::string> terms = search_terms(word);
  if (terms.size() != 1) return std::nullopt;
  const std::string& term = terms.front();
  if (std::ranges::all_of(term, is_digit)) {
    if (term.size() > 4 || term.front() == '0') return std::nullopt;
    return Numeral{static_cast<int>(parse_integer(term).value_or(0))};
  }
  // Old printers end a numeral in j.
  std::string spelled = term;
  if (spelled.ends_with('j')) spelled.back() = 'i';
  Numeral numeral{0, Style::small_roman};
  std::string_view rest = spelled;
  for (const auto& [sign, value] : roman_signs) {
    for (; rest.starts_with(sign); rest.remove_prefix(sign.size())) numeral.value += value;
  }
  if (numeral.value == 0 || numeral.value >= 500 || numeral.text() != spelled) return std::nullopt;
  if (contains(word, to_upper(term))) numeral.style = Style::capital_roman;
  return numeral;
}

std::string Numeral::text() const {
  if (style == Style::arabic) return std::to_string(value);
  std::string spelled;
  int rest = value;
  for (const auto& [sign, worth] : roman_signs) {
    for (; rest >= worth; rest -= worth) spelled += sign;
  }
  return style == Style::capital_roman ? to_upper(spelled) : spelled;
}

}  // namespace platen::indexer
