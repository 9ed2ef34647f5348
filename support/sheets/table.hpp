#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>

#include "support/io/byte_source.hpp"
#include "support/text/csv_rows.hpp"

namespace platen {

/// What to do with a table's rows.
struct TableReading {
  /// Whether a cell is one of the headers that are expected. It tells the header from titles above.
  std::function<bool(std::string_view)> is_known_header;
  /// Called first, and once, unless the table is empty.
  std::function<void(const TableRow&)> take_header;
  /// Called for each row below the header that is neither blank nor the header again. Empty cells
  /// at its end are left out. It may move the cells away.
  std::function<void(TableRow&)> take_row;
};

/// Reads a CSV, TSV or XLSX file row by row, whatever it is called. It detects the encoding, the
/// separator and the header. Throws Fault::damaged_file, naming the row and what to do, also past
/// one of `sheet_limits`.
void read_table(const std::shared_ptr<const ByteSource>& file,
                const std::filesystem::path& scratch_folder, const TableReading& reading);

}  // namespace platen
