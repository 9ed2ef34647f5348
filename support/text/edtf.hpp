#pragma once

#include <optional>
#include <string>
#include <string_view>

// Dates in the Library of Congress's Extended Date/Time Format, levels 0 and 1.
namespace platen {

/// How to read a date such as 01/02/1914.
enum class DayOrder { unknown, day_first, month_first };

/// The EDTF for a date as cataloguers and spreadsheets write it, such as "[ca. 1851]", "1914-1918"
/// or "1 August 1914". EDTF itself passes through. Nothing if the text is not understood. Of
/// 01/02/1914 only the year is kept, unless `order` is given.
std::optional<std::string> edtf_of(std::string_view written, DayOrder order = DayOrder::unknown);

/// The first and last day that a date may mean. "Circa" does not widen it.
struct DateSpan {
  std::string earliest;  ///< YYYY-MM-DD, with a minus before the year 0. Empty if it is open.
  std::string latest;    ///< Likewise.

  bool operator==(const DateSpan&) const = default;
};

/// Nothing if the text is not EDTF, or if its year has more than four digits.
std::optional<DateSpan> span_of(std::string_view edtf);

}  // namespace platen
