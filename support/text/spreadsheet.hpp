#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace platen {

/// A row as `each_row_of` reports it. `all_cells` is valid only during the visit.
struct SpreadsheetRow {
  std::int64_t number = 0;         ///< As a spreadsheet counts rows.
  std::vector<std::string> cells;  ///< One for each column that was asked for.
  std::span<const std::string> all_cells;
  char separator = ',';
};

/// Reads a CSV file of any length row by row, until `visit` returns false. It detects the encoding,
/// the separator and the header row, and skips blank rows. Throws Fault::bad_setting if the file
/// cannot be read or lacks one of `columns`.
void each_row_of(const std::filesystem::path& file, const std::vector<std::string_view>& columns,
                 const std::function<bool(const SpreadsheetRow&)>& visit);

}  // namespace platen
