#include "support/text/edtf.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <compare>

#include <fmt/format.h>

#include "support/text/strings.hpp"

namespace platen {
namespace {

struct CalendarDay {
  int year = 0;
  int month = 1;
  int day = 1;

  auto operator<=>(const CalendarDay&) const = default;

  [[nodiscard]] std::string text() const {
    return fmt::format("{}{:04}-{:02}-{:02}", year < 0 ? "-" : "", std::abs(year), month, day);
  }
};

struct DayRange {
  CalendarDay first;
  CalendarDay last;
};

CalendarDay last_day_in(int year, int month) {
  const auto last = std::chrono::year(year) / month / std::chrono::last;
  return {year, month, static_cast<int>(static_cast<unsigned>(last.day()))};
}

/// A 9 in the pattern stands for any digit.
bool fits_pattern(std::string_view text, std::string_view pattern) {
  return std::ranges::equal(
      text, pattern, [](char c, char wanted) { return wanted == '9' ? is_digit(c) : c == wanted; });
}

int value_of_digits(std::string_view digits, int for_unspecified = 0) {
  int value = 0;
  for (const char c : digits) value = (10 * value) + (c == 'X' ? for_unspecified : c - '0');
  return value;
}

bool is_time_of_day(std::string_view time) {
  if (!fits_pattern(time.substr(0, 8), "99:99:99") || time.substr(0, 2) > "24" || time[3] > '5' ||
      time.substr(6, 2) > "60")
    return false;
  return std::ranges::any_of(std::array{"", "Z", "+99", "-99", "+99:99", "-99:99"},
                             [&](const char* zone) { return fits_pattern(time.substr(8), zone); });
}

/// `rest` is what follows the year.
std::optional<DayRange> days_in_year(int year, std::string_view rest) {
  if (rest.empty() || rest == "-XX" || rest == "-XX-XX") return DayRange{{year}, {year, 12, 31}};
  if (!fits_pattern(rest.substr(0, 3), "-99")) return std::nullopt;
  const int month = value_of_digits(rest.substr(1, 2));
  rest.remove_prefix(3);
  if (month >= 21 && month <= 24 && rest.empty()) {  // The seasons, as they fall in the north.
    const int first = 3 * (month - 20);
    const CalendarDay last = first < 12 ? last_day_in(year, first + 2) : last_day_in(year + 1, 2);
    return DayRange{{year, first}, std::min(last, CalendarDay{9999, 12, 31})};
  }
  if (month < 1 || month > 12) return std::nullopt;
  const CalendarDay last = last_day_in(year, month);
  if (rest.empty() || rest == "-XX") return DayRange{{year, month}, last};
  if (!fits_pattern(rest, "-99")) return std::nullopt;
  const CalendarDay day{year, month, value_of_digits(rest.substr(1))};
  return day.day < 1 || day > last ? std::nullopt : std::optional(DayRange{day, day});
}

std::optional<DayRange> days_of(std::string_view date) {
  if (date.ends_with('?') || date.ends_with('~') || date.ends_with('%')) date.remove_suffix(1);
  const int sign = date.starts_with('-') ? -1 : 1;
  if (sign < 0) date.remove_prefix(1);
  if (fits_pattern(date, "999X") || fits_pattern(date, "99XX")) {
    const int near = sign * value_of_digits(date, 0);
    const int far = sign * value_of_digits(date, 9);
    return DayRange{{std::min(near, far)}, {std::max(near, far), 12, 31}};
  }
  if (!fits_pattern(date.substr(0, 4), "9999")) return std::nullopt;
  return days_in_year(sign * value_of_digits(date.substr(0, 4)), date.substr(4));
}

}  // namespace

std::optional<DateSpan> span_of(std::string_view edtf) {
  if (fits_pattern(edtf.substr(0, 11), "9999-99-99T") && is_time_of_day(edtf.substr(11)))
    edtf = edtf.substr(0, 10);
  const std::size_t slash = edtf.find('/');
  const std::string_view start = edtf.substr(0, slash);
  const std::string_view end = slash == std::string_view::npos ? edtf : edtf.substr(slash + 1);
  const auto from = days_of(start);
  const auto to = days_of(end);
  const auto is_open = [](std::string_view side) { return side.empty() || side == ".."; };
  if ((!from && !to) || (!from && !is_open(start)) || (!to && !is_open(end))) return std::nullopt;
  if (from && to && from->first > to->last) return std::nullopt;
  return DateSpan{from ? from->first.text() : "", to ? to->last.text() : ""};
}

}  // namespace platen
