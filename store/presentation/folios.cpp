#include "store/presentation/folios.hpp"

#include <string>
#include <vector>

#include "support/text/strings.hpp"

namespace platen::store {
namespace {

/// Runs of ASCII letters or of digits, in lower case.
std::vector<std::string> words_of_label(std::string_view label) {
  std::vector<std::string> words;
  char before = ' ';
  for (const char c : label) {
    if (is_alphanumeric(c)) {
      if (!is_alphanumeric(before) || is_digit(before) != is_digit(c)) words.emplace_back();
      words.back() += to_lower(c);
    }
    before = c;
  }
  return words;
}

bool has_only(std::string_view word, std::string_view letters) {
  return !word.empty() && word.find_first_not_of(letters) == std::string_view::npos;
}

LeafSide side_of_word(std::string_view word, std::string_view before) {
  if (word == "recto") return LeafSide::recto;
  if (word == "verso") return LeafSide::verso;
  if (word.ends_with("ro") || word.ends_with("vo")) word.remove_suffix(1);
  if (!word.ends_with('r') && !word.ends_with('v')) return LeafSide::unknown;
  const LeafSide side = word.ends_with('r') ? LeafSide::recto : LeafSide::verso;
  const std::string_view stem = word.substr(0, word.size() - 1);
  // An inserted leaf is numbered as "12a" or "12bis".
  const bool follows_number = has_only(before, "0123456789");
  if (follows_number && (stem.size() <= 1 || stem == "bis" || stem == "ter")) return side;
  if (stem.empty()) return has_only(before, "ivx") || before == "bis" ? side : LeafSide::unknown;
  // Flyleaves have Roman numbers, as in "iir" and "iiv". But "iv" and "xv" are numbers themselves.
  const std::string_view units = trim(stem, "x");
  const bool is_number = side == LeafSide::verso && (units.empty() || units == "i");
  return has_only(stem, "ivx") && !is_number ? side : LeafSide::unknown;
}

}  // namespace

LeafSide side_named_by(std::string_view label) {
  LeafSide named = LeafSide::unknown;
  const std::vector<std::string> words = words_of_label(label);
  for (std::size_t i = 0; i < words.size(); ++i) {
    // In "1850 v. 2" it stands for a volume.
    if (words[i] == "v" && contains(label, " v. ") && i + 1 < words.size() &&
        is_digit(words[i + 1].front()))
      continue;
    const LeafSide side = side_of_word(words[i], i == 0 ? std::string_view() : words[i - 1]);
    if (side == LeafSide::unknown) continue;
    if (named != LeafSide::unknown && named != side) return LeafSide::unknown;
    named = side;
  }
  return named;
}

}  // namespace platen::store
