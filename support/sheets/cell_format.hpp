#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace platen {

/// How a workbook shows the number in a cell, as far as that changes its meaning.
struct CellFormat {
  enum class Kind { number, year, month, day, time };

  Kind kind = Kind::number;
  std::size_t least_digits = 0;  ///< The format "0000" shows 7 as 0007.

  /// For one of the formats that a workbook names by number only.
  static CellFormat built_in(std::int64_t id);
  /// For a code such as "dd/mm/yyyy".
  static CellFormat of_code(std::string_view code);

  /// The text for a stored number. A date is given in ISO 8601.
  [[nodiscard]] std::string text_of(std::string_view stored, bool counts_from_1904) const;
};

}  // namespace platen
