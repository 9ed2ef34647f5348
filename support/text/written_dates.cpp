#include <algorithm>
#include <array>
#include <span>

#include <fmt/format.h>

#include "support/text/date_words.hpp"
#include "support/text/edtf.hpp"
#include "support/text/strings.hpp"

namespace platen {
namespace {

using DateWords = std::vector<DateWord>;

constexpr std::size_t longest_written_date = 100;

/// One character for each word: its kind.
std::string shape_of(const DateWords& words) {
  std::string shape;
  for (const DateWord& word : words) shape += static_cast<char>(word.kind);
  return shape;
}

bool take_kind(DateWords& words, DateWord::Kind kind) {
  return std::erase_if(words, [&](const DateWord& word) { return word.kind == kind; }) > 0;
}

int roman_value(std::string_view letters) {
  constexpr std::array values{1, 5, 10, 50, 100, 500, 1000};
  int sum = 0;
  int last = 0;
  for (const char letter : letters) {
    const int value = values.at(std::string_view("ivxlcdm").find(letter));
    if (last > 0 && value > 10 * last) return 0;
    sum += value > last ? value - (2 * last) : value;
    last = value;
  }
  return sum;
}

/// Joins "M.DCC.L" into a year, and tells the "c." of "19th c." from "circa".
DateWords with_numerals(const DateWords& words) {
  DateWords joined;
  for (const DateWord& word : words) {
    const bool follows_roman = !joined.empty() && joined.back().kind == DateWord::roman;
    const bool continues = follows_roman && joined.back().text.starts_with('m');
    if (continues && (word.kind == DateWord::roman || word.text == "c")) {
      joined.back().text += word.text;
    } else if (word.text == "c" && !joined.empty() && joined.back().kind == DateWord::number) {
      joined.push_back({DateWord::century});
    } else if (word.kind == DateWord::decade && !joined.empty() && joined.back().text == "1") {
      continue;  // "1er août"
    } else if (!continues || word.kind != DateWord::dot) {
      joined.push_back(word);
    }
  }
  for (DateWord& word : joined) {
    if (word.kind != DateWord::roman) continue;
    word.value = roman_value(word.text);
    if (word.value >= 1400 && word.value < 2100) word.kind = DateWord::year;
  }
  return joined;
}

std::string calendar_date(int year, int month) {
  return month > 12 ? "" : fmt::format("{:04}-{:02}", year, month);
}

std::string calendar_date(int year, int month, int day) {
  return fmt::format("{:04}-{:02}-{:02}", year, month, day);
}

std::string numeric_date(int first, int second, int year, DayOrder order) {
  if (order == DayOrder::unknown) {
    if (first != second && std::max(first, second) <= 12) return fmt::format("{:04}", year);
    order = first > 12 ? DayOrder::day_first : DayOrder::month_first;
  }
  return order == DayOrder::day_first ? calendar_date(year, second, first)
                                      : calendar_date(year, first, second);
}

/// "185-", "18--", "18uu" and "185x". Empty for any other words.
std::string unspecified_year(const DateWords& words) {
  if (words.size() < 2 || (words[0].kind != DateWord::year && words[0].kind != DateWord::number))
    return "";
  std::string year = words[0].text;
  for (const DateWord& word : std::span(words).subspan(1)) {
    const bool is_letters = !word.text.empty() && trim(word.text, "ux").empty();
    if (word.kind != DateWord::dash && !is_letters) return "";
    year.append(is_letters ? word.text.size() : 1, 'X');
  }
  return year.size() == 4 && year[0] != '0' ? year : "";
}

/// A year or more. The result is not checked yet.
std::string period_in(const std::string& shape, const DateWords& words) {
  if (shape == "Y") return words[0].value == 0 ? "" : fmt::format("{:04}", words[0].value);
  if (shape == "Ys" && words[0].value % 10 == 0) {
    // "The 1800s" may be the decade or the century, and the century holds both.
    return words[0].value % 100 == 0 ? fmt::format("{:02}XX", words[0].value / 100)
                                     : fmt::format("{:03}X", words[0].value / 10);
  }
  if (shape == "nC" || shape == "RC" || shape == "n-C" || shape == "CR" || shape == "sR") {
    const int century = words.front().value + words.back().value;
    return century < 1 || century > 21 ? "" : fmt::format("{:02}XX", century - 1);
  }
  if (shape == "SY") return fmt::format("{:04}-{}", words[1].value, words[0].value);
  if (shape == "YS") return fmt::format("{:04}-{}", words[0].value, words[1].value);
  return "";
}

/// A month or a day. The result is not checked yet.
std::string day_in(DateWords words, DayOrder order) {
  const std::string signs = shape_of(words);
  if (signs.starts_with('-') || signs.ends_with('-') || signs.ends_with('/')) return "";
  for (const auto sign : {DateWord::dash, DateWord::slash, DateWord::colon}) take_kind(words, sign);
  const std::string shape = shape_of(words);
  const auto at = [&](std::size_t place) { return words[place].value; };
  if (shape == "D" && words[0].text.size() == 8)
    return calendar_date(at(0) / 10'000, at(0) / 100 % 100, at(0) % 100);
  if (shape == "Ynn" || shape == "YMn") return calendar_date(at(0), at(1), at(2));
  if (shape == "nMY" || shape == "nRY") return calendar_date(at(2), at(1), at(0));
  if (shape == "MnY") return calendar_date(at(2), at(0), at(1));
  if (shape == "nnY") return numeric_date(at(0), at(1), at(2), order);
  if (shape == "MY" || (shape == "nY" && signs != shape)) return calendar_date(at(1), at(0));
  if (shape == "YM" || (shape == "Yn" && signs != shape)) return calendar_date(at(0), at(1));
  return "";
}

/// One date, which may be an end of a range. Empty if the words are none.
std::string single_date(DateWords words, DayOrder order) {
  const bool is_circa = take_kind(words, DateWord::circa);
  const bool is_doubted = take_kind(words, DateWord::doubt);
  const std::string dotted(trim(shape_of(words), "."));
  if (dotted == "n.n.Y" && words[shape_of(words).find('n') + 2].value <= 12)
    order = DayOrder::day_first;
  if (dotted == "n.Y") words[shape_of(words).find('n') + 1].kind = DateWord::colon;
  take_kind(words, DateWord::dot);
  std::string date = unspecified_year(words);
  if (date.empty()) date = period_in(shape_of(words), words);
  if (date.empty()) date = day_in(words, order);
  if (!span_of(date)) return "";
  if (is_circa && is_doubted) return date + '%';
  if (is_circa || is_doubted) date += is_circa ? '~' : '?';
  return date;
}

std::string bare_shape(DateWords words) {
  for (const auto kind : {DateWord::circa, DateWord::doubt, DateWord::dot}) take_kind(words, kind);
  return shape_of(words);
}

/// One end of a range may leave out what the other says: "1914-18", "1-3 August 1914".
void complete_ends(DateWords& start, DateWords& end) {
  const std::string left = bare_shape(start);
  const std::string right = bare_shape(end);
  const auto first = [](DateWords& words, char kind) {
    return std::ranges::find(words, static_cast<DateWord::Kind>(kind), &DateWord::kind);
  };
  if (left == "Y" && right == "n" && first(end, 'n')->text.size() == 2) {
    DateWord& year = *first(end, 'n');
    year = {DateWord::year, (first(start, 'Y')->value / 100 * 100) + year.value};
  } else if (left == "Mn" && right == "nY") {
    end.insert(end.begin(), *first(start, 'M'));
    start.push_back(*first(end, 'Y'));
  } else if (left == "n" && (right == "nMY" || right == "nC")) {
    start.insert(start.end(), first(end, right[1]), end.end());
  } else if (!left.empty() && right == left + 'Y' &&
             left.find_first_of("MS") != std::string::npos) {
    start.push_back(*first(end, 'Y'));
  }
}

std::string date_range(const DateWords& words, DayOrder order) {
  for (auto sign = words.begin(); sign != words.end(); ++sign) {
    if (!contains("-/t", std::string(1, sign->kind))) continue;
    DateWords start(words.begin(), sign);
    DateWords end(sign + 1, words.end());
    complete_ends(start, end);
    const std::string from = start.empty() ? ".." : single_date(start, order);
    const std::string to = end.empty() ? ".." : single_date(end, order);
    if (from.empty() || to.empty()) continue;
    if (std::string range = from == to ? from : fmt::format("{}/{}", from, to); span_of(range))
      return range;
  }
  return "";
}

/// "1920-21" is a range, although EDTF has it for a spring. "1901/02" is one too, but "1901-02" is
/// a month.
bool is_pair_of_years(std::string_view text) {
  if (text.size() != 7 || (text[4] != '/' && text[4] != '-')) return false;
  const auto second = parse_integer(text.substr(5)).value_or(0);
  return parse_integer(text.substr(2, 2)) == second - 1 && (text[4] == '/' || second > 12);
}

bool is_long_year(std::string_view text) {
  if (!text.starts_with('Y')) return false;
  text.remove_prefix(text.starts_with("Y-") ? 2 : 1);
  return text.size() > 4 && std::ranges::all_of(text, is_digit);
}

/// Cuts "12:30", "T12:30:00.5Z" or "2:30 PM" off a date. Exif has colons in the date itself.
std::string_view without_time(std::string_view text) {
  const std::size_t colon = text.find(':', 8);
  if (colon == std::string_view::npos || !is_digit(text[colon - 1])) return text;
  const std::size_t gap = text.find_last_not_of("0123456789", colon - 1);
  const bool is_time =
      gap != std::string_view::npos && colon - gap <= 3 && (text[gap] == ' ' || text[gap] == 'T');
  return is_time ? text.substr(0, gap) : text;
}

}  // namespace

std::optional<std::string> edtf_of(std::string_view written, DayOrder order) {
  written = trim(written);
  if (written.size() > longest_written_date) return std::nullopt;
  const bool is_pair = is_pair_of_years(written);
  if (!is_pair && (span_of(written) || is_long_year(written))) return std::string(written);

  DateWords words = with_numerals(date_words_of(without_time(written)));
  if (words.empty()) return std::nullopt;
  if (words.front().kind == DateWord::before) {
    words.front().kind = DateWord::until;
  } else if (words.front().kind == DateWord::after) {
    words.erase(words.begin());
    words.push_back({DateWord::until});
  }
  std::string date = is_pair ? "" : single_date(words, order);
  if (date.empty()) date = date_range(words, order);
  return date.empty() ? std::nullopt : std::optional(date);
}

}  // namespace platen
