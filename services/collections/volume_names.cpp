#include "services/collections/volume_names.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <ranges>
#include <set>

#include "indexer/text/numerals.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

constexpr auto volume_words = std::to_array<std::string_view>(
    {"band", "bd", "bind", "deel", "liber", "part", "partie", "pt", "teil", "theil", "tom", "tome",
     "tomo", "tomus", "vol", "volume", "volumen"});

/// A run of letters or of digits in a name.
struct NamePart {
  std::size_t start = 0;
  std::string_view text;
  std::string series;  ///< The parts before it, in lower case and without their punctuation.
  bool follows_volume_word = false;
};

bool is_in_word(char c) {
  return is_alphanumeric(c) || static_cast<unsigned char>(c) >= 0x80;
}

std::vector<NamePart> parts_of_name(std::string_view name) {
  std::vector<NamePart> parts;
  std::string series;
  bool is_announced = false;
  for (std::size_t start = 0, end = 0; start < name.size(); start = end) {
    end = start + 1;
    if (!is_in_word(name[start])) continue;
    while (end < name.size() && is_in_word(name[end]) &&
           is_digit(name[end]) == is_digit(name[start]))
      ++end;
    parts.push_back({start, name.substr(start, end - start), series, is_announced});
    const std::string word = to_lower(parts.back().text);
    const bool is_abbreviation = (word == "v" || word == "t") && name.substr(end).starts_with('.');
    is_announced = is_abbreviation || std::ranges::count(volume_words, word) > 0;
    series += word + ' ';
  }
  return parts;
}

/// 0 unless it is a Roman numeral, all in capitals or all in small letters.
int roman_value(std::string_view word) {
  if (word.find_first_not_of("IVXLC") != std::string_view::npos &&
      word.find_first_not_of("ivxlc") != std::string_view::npos)
    return 0;
  return indexer::Numeral::in(word).value_or(indexer::Numeral{}).value;
}

/// The parts that stand in the same place of names that start alike.
class Series {
 public:
  void add(const NamePart& part) {
    const int value = roman_value(part.text);
    const bool is_letter = part.text.size() == 1 && !is_digit(part.text.front());
    count_ += value > 0 || is_digit(part.text.front()) ? 1 : 0;
    if (value > 0) least_ = std::min(least_, value);
    has_other_letter_ |= is_letter && value == 0;
    has_long_numeral_ |= !is_letter && value > 0;
    has_large_letter_ |= is_letter && value >= 50;
    is_announced_ |= part.follows_volume_word;
  }

  [[nodiscard]] bool is_roman() const {
    // Boxes A, B, C and D, or the volumes C and L of a dictionary.
    if (count_ < 2 || has_other_letter_ || (has_large_letter_ && !has_long_numeral_)) return false;
    // A few large numerals, such as CD, CV and XL, are more likely to be abbreviations.
    return is_announced_ || least_ < 40 || count_ >= 5;
  }

 private:
  int count_ = 0;
  int least_ = 1000;
  bool has_other_letter_ = false;
  bool has_long_numeral_ = false;
  bool has_large_letter_ = false;
  bool is_announced_ = false;
};

/// The starts of the names after which Roman numerals stand.
std::set<std::string> roman_series_in(std::span<const std::string> names) {
  std::map<std::string, Series> candidates;
  for (const std::string& name : names) {
    for (const NamePart& part : parts_of_name(name)) {
      if (roman_value(part.text) > 0) candidates.try_emplace(part.series);
    }
  }
  if (candidates.empty()) return {};
  for (const std::string& name : names) {
    for (const NamePart& part : parts_of_name(name)) {
      if (const auto found = candidates.find(part.series); found != candidates.end())
        found->second.add(part);
    }
  }
  std::set<std::string> starts;
  for (const auto& [start, series] : candidates) {
    if (series.is_roman()) starts.insert(start);
  }
  return starts;
}

/// What comes before the volume's number, which is the work's name if there is anything.
std::optional<std::string> work_named_by(const std::string& name,
                                         const std::set<std::string>& roman_series) {
  const std::vector<NamePart> parts = parts_of_name(name);
  for (const NamePart& part : parts) {
    const bool is_roman = roman_value(part.text) > 0 && roman_series.contains(part.series);
    if (part.follows_volume_word ? is_roman || is_digit(part.text.front())
                                 : is_roman && parts.size() == 1)
      return part.series;
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> with_arabic_numerals(std::span<const std::string> names) {
  std::vector<std::string> respelled(names.begin(), names.end());
  const std::set<std::string> roman_series = roman_series_in(names);
  for (std::size_t i = 0; i < names.size() && !roman_series.empty(); ++i) {
    const std::vector<NamePart> parts = parts_of_name(names[i]);
    for (const NamePart& part : parts | std::views::reverse) {
      if (const int value = roman_value(part.text); value > 0 && roman_series.contains(part.series))
        respelled[i].replace(part.start, part.text.size(), std::to_string(value));
    }
  }
  return respelled;
}

bool are_named_as_volumes(std::span<const std::string> names) {
  if (names.size() < 2) return false;
  const std::set<std::string> roman_series = roman_series_in(names);
  const auto work = work_named_by(names.front(), roman_series);
  return work && std::ranges::all_of(names, [&](const std::string& name) {
           return work_named_by(name, roman_series) == work;
         });
}

std::optional<std::int64_t> volume_number_in(std::string_view text) {
  const std::vector<NamePart> parts = parts_of_name(text);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (is_digit(parts[i].text.front())) return parse_integer(parts[i].text);
    // The "v." of "v. 2" is no five.
    const bool is_announcement =
        i + 1 < parts.size() && parts[i + 1].follows_volume_word &&
        (is_digit(parts[i + 1].text.front()) || roman_value(parts[i + 1].text) > 0);
    if (const int value = roman_value(parts[i].text); value > 0 && !is_announcement) return value;
  }
  return std::nullopt;
}

}  // namespace platen::services
