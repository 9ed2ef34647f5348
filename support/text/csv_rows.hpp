#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace platen {

/// One row of a CSV file or a workbook.
struct TableRow {
  std::int64_t number = 0;  ///< As a spreadsheet counts rows.
  std::vector<std::string> cells;
  /// A quotation mark is not closed, so that a cell has taken in the lines after it.
  bool has_open_quote = false;
};

/// Returns whether to go on. It may move the cells away.
using RowVisitor = std::function<bool(TableRow&)>;

inline constexpr std::array csv_separators{',', ';', '\t', '|'};
/// How far down a table's header is looked for.
constexpr std::int64_t most_rows_above_header = 50;

/// Parses the UTF-8 that `next_piece` gives until it gives "". The cells are trimmed, and blank
/// rows are visited too.
void each_csv_row(const std::function<std::string()>& next_piece, char separator,
                  const RowVisitor& visit);

/// Trims also the no-break spaces that come along from web pages.
std::string trimmed_cell(std::string_view cell);

}  // namespace platen
