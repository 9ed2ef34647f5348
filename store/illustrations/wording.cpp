#include "store/illustrations/wording.hpp"

#include <algorithm>
#include <array>

#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::store {
namespace {

constexpr auto pictures = std::to_array<std::string_view>(
    {"emblem", "woodcut", "engraving", "etching", "lithograph", "diagram", "chart", "map",
     "photograph", "portrait", "frontispiece", "miniature", "painting", "drawing", "device"});
constexpr auto decorations = std::to_array<std::string_view>(
    {"ornament", "initial", "border", "stamp", "marbling", "bookplate"});
constexpr auto synonyms =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"photo", "photograph"},
                                                                  {"linedrawing", "drawing"},
                                                                  {"decoration", "ornament"},
                                                                  {"decorative", "ornament"},
                                                                  {"headpiece", "ornament"},
                                                                  {"tailpiece", "ornament"},
                                                                  {"frame", "border"},
                                                                  {"marbled", "marbling"},
                                                                  {"barcode", "stamp"}});

}  // namespace

std::string tidy_description(std::string_view text) {
  std::u32string letters;
  for (const char32_t letter : letters_of(text)) {
    if (letter > ' ') {
      letters += letter;
    } else if (!letters.ends_with(' ') && !letters.empty()) {
      letters += ' ';
    }
  }
  return std::string(trim(text_of(letters.substr(0, longest_description))));
}

std::string known_type_in(std::string_view text) {
  for (std::string& term : search_terms(text)) {
    if (std::ranges::count(pictures, term) > 0 || is_decoration(term)) return std::move(term);
    for (const auto& [synonym, type] : synonyms) {
      if (synonym == term) return std::string(type);
    }
  }
  return "";
}

bool is_decoration(std::string_view type) {
  return std::ranges::count(decorations, type) > 0;
}

}  // namespace platen::store
