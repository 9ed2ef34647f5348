#include "support/sheets/cell_format.hpp"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>

#include <fmt/format.h>

#include "support/text/strings.hpp"

namespace platen {
namespace {

/// In lower case, and without quoted text, escaped letters, colours and locales.
std::string placeholders_in(std::string_view code) {
  std::string letters;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    if (code[at] == '"' || code[at] == '[') {
      at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else {
      letters += to_lower(code[at]);
    }
  }
  return letters;
}

std::chrono::year_month_day day_of_serial(int serial, bool counts_from_1904) {
  using std::chrono::year;
  // Excel counts a 29 February 1900. Only other programs write days before 1900.
  const int shift = !counts_from_1904 && serial > 0 && serial < 60 ? 1 : 0;
  const std::chrono::sys_days epoch = counts_from_1904 ? year(1904) / 1 / 1 : year(1899) / 12 / 30;
  return epoch + std::chrono::days(serial + shift);
}

}  // namespace

CellFormat CellFormat::built_in(std::int64_t id) {
  const auto is_in = [&](int first, int last) { return id >= first && id <= last; };
  if (id == 17) return {Kind::month};
  if (is_in(18, 21) || is_in(32, 33) || is_in(45, 47)) return {Kind::time};
  return {is_in(14, 22) || is_in(27, 36) || is_in(50, 58) ? Kind::day : Kind::number};
}

CellFormat CellFormat::of_code(std::string_view code) {
  const std::string letters = placeholders_in(code);
  if (contains(letters, "general") || contains(letters, "standard")) return {};
  if (contains(letters, "d")) return {Kind::day};
  if (contains(letters, "y")) return {contains(letters, "m") ? Kind::month : Kind::year};
  if (contains(letters, "h") || contains(letters, "s")) return {Kind::time};
  return {Kind::number, trim(letters, "0").empty() ? std::min<std::size_t>(letters.size(), 30) : 0};
}

std::string CellFormat::text_of(std::string_view stored, bool counts_from_1904) const {
  double value = 0;
  const char* const end = stored.data() + stored.size();
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage)
  if (stored.empty() || std::from_chars(stored.data(), end, value).ptr != end)
    return std::string(stored);
  const bool is_in_calendar = value > -693'594 && value < 2'957'003;  // The years 1 to 9999.
  if (kind == Kind::number || !is_in_calendar) {
    const bool is_whole = std::ranges::all_of(stored, is_digit);
    // A spreadsheet shows fifteen digits. The rest is the noise of binary fractions.
    std::string text = is_whole ? std::string(stored) : fmt::format("{:.15g}", value);
    if (is_whole && text.size() < least_digits) text.insert(0, least_digits - text.size(), '0');
    return text;
  }
  const std::int64_t seconds = std::llround(std::abs(value) * 86'400);
  if (kind == Kind::time)
    return fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
  const auto day = day_of_serial(static_cast<int>(std::floor(value + 1e-6)), counts_from_1904);
  std::string text = fmt::format("{:04}", static_cast<int>(day.year()));
  if (kind != Kind::year) text += fmt::format("-{:02}", static_cast<unsigned>(day.month()));
  if (kind == Kind::day) text += fmt::format("-{:02}", static_cast<unsigned>(day.day()));
  return text;
}

}  // namespace platen
