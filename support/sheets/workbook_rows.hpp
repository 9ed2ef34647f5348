#pragma once

#include "support/sheets/workbook.hpp"
#include "support/text/csv_rows.hpp"

namespace platen {

/// Reads the sheet row by row. Each cell is text, as a CSV file would have it. Throws
/// Fault::damaged_file.
void each_workbook_row(const Workbook& book, const RowVisitor& visit);

}  // namespace platen
