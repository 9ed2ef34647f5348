#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace platen {

struct SpreadsheetRow {
  std::int64_t number = 0;         ///< As a spreadsheet counts rows.
  std::vector<std::string> cells;  ///< One for each column that was asked for.
  std::span<const std::string> all_cells;
  char separator = ',';
};

/// Reads a table of any length, however a spreadsheet has saved it, until `visit` returns false.
/// Blank rows are passed over. Throws Fault::bad_setting if it cannot be read or lacks a column.
void each_row_of(const std::filesystem::path& file, const std::vector<std::string_view>& columns,
                 const std::function<bool(const SpreadsheetRow&)>& visit);

}  // namespace platen
