#include "support/sheets/table.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "support/error.hpp"
#include "support/sheets/limits.hpp"
#include "support/sheets/workbook_rows.hpp"
#include "support/text/strings.hpp"
#include "support/text/utf8_reader.hpp"

namespace platen {
namespace {

/// Chooses the header among the first rows of a table.
struct HeaderChoice {
  std::int64_t row = 0;
  std::ptrdiff_t known = 0;
  std::ptrdiff_t width = 0;

  /// Returns whether later rows are worth a look.
  bool consider(const TableRow& next, const TableReading& reading) {
    HeaderChoice other{next.number};
    for (const std::string& cell : next.cells) {
      if (cell.empty()) continue;
      ++other.width;
      if (cell.size() < 100 && reading.is_known_header(cell)) ++other.known;
    }
    // One known word may also be a value, as "Cover" is. A title is narrower than its table.
    const bool knows_more = other.known > known && (other.known > 1 || other.width > width);
    if (knows_more || (known == 0 && width < 2 && other.width > width)) *this = other;
    return next.number < most_rows_above_header || row == 0;
  }
};

/// Checks the limits, and hands on the header and the rows that count.
class RowFilter {
 public:
  RowFilter(std::int64_t header_row, const TableReading& reading)
      : header_row_(header_row), reading_(&reading) {}

  bool operator()(TableRow& row) {
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    check(row);
    if (header_.empty() && !row.cells.empty() && row.number >= header_row_) {
      header_ = row.cells;
      reading_->take_header(row);
    } else if (row.number > header_row_ && !row.cells.empty() &&
               !std::ranges::equal(row.cells, header_, equal_ignoring_case)) {
      if (++count_ > sheet_limits::rows)
        fail(Fault::damaged_file, "it has more than {} rows: split it", sheet_limits::rows);
      reading_->take_row(row);
    }
    return true;
  }

 private:
  void check(const TableRow& row) {
    if (row.has_open_quote) {
      fail(Fault::damaged_file,
           "row {}: a quotation mark is not closed: close it, or double it if it is part of the "
           "text",
           row.number);
    }
    if (row.cells.size() > sheet_limits::columns) {
      fail(Fault::damaged_file, "row {}: it has more than {} columns: remove some", row.number,
           sheet_limits::columns);
    }
    for (const std::string& cell : row.cells) {
      if (cell.size() > sheet_limits::cell_bytes) {
        fail(Fault::damaged_file, "row {}: a cell has more than {} bytes: shorten it", row.number,
             sheet_limits::cell_bytes);
      }
      sheet_limits::count_cell(cell, bytes_);
    }
  }

  std::int64_t header_row_;
  const TableReading* reading_;
  std::vector<std::string> header_;
  std::int64_t count_ = 0;
  std::uint64_t bytes_ = 0;
};

/// Excel's "sep=;" on the first line. It is blanked, and not removed, to keep the rows' numbers.
char take_stated_separator(std::string& start) {
  const std::size_t end = std::min(start.find_first_of("\r\n"), start.size());
  const std::string_view line = trim(std::string_view(start).substr(0, end), "\"");
  if (line.size() < 5 || !equal_ignoring_case(line.substr(0, 4), "sep=")) return 0;
  const char separator = line[4];
  start.replace(0, end, " ");
  return separator;
}

void read_csv_table(const ByteSource& file, const TableReading& reading) {
  if (file.size() > sheet_limits::text_bytes) {
    fail(Fault::damaged_file, "it is larger than {} MB: split it",
         sheet_limits::text_bytes / 1'000'000);
  }
  Utf8Reader reader(file);
  std::string start = reader.next();
  const char stated = take_stated_separator(start);
  HeaderChoice best;
  char separator = stated != 0 ? stated : ',';
  for (const char tried : csv_separators) {
    HeaderChoice choice;
    std::string sample = start;
    each_csv_row([&] { return std::exchange(sample, {}); }, stated != 0 ? stated : tried,
                 [&](const TableRow& row) { return choice.consider(row, reading); });
    if (std::pair(choice.known, choice.width) <= std::pair(best.known, best.width)) continue;
    best = choice;
    if (stated == 0) separator = tried;
  }
  each_csv_row([&] { return start.empty() ? reader.next() : std::exchange(start, {}); }, separator,
               RowFilter(best.row, reading));
}

void read_workbook_table(const Workbook& book, const TableReading& reading) {
  // The first rows wait until the header is chosen, so that the sheet is read only once.
  HeaderChoice choice;
  std::vector<TableRow> waiting;
  std::optional<RowFilter> filter;
  const auto release = [&] {
    filter.emplace(choice.row, reading);
    for (TableRow& row : waiting) (*filter)(row);
  };
  std::uint64_t bytes = 0;
  each_workbook_row(book, [&](TableRow& row) {
    if (filter) return (*filter)(row);
    for (const std::string& cell : row.cells) sheet_limits::count_cell(cell, bytes);
    if (!row.cells.empty()) waiting.push_back(row);
    if (!choice.consider(row, reading)) release();
    return true;
  });
  if (!filter) release();
}

}  // namespace

void read_table(const std::shared_ptr<const ByteSource>& file,
                const std::filesystem::path& scratch_folder, const TableReading& reading) {
  const std::string start = file->read_at_most(0, 4);
  if (start == "\xd0\xcf\x11\xe0") {
    fail(Fault::damaged_file,
         "it is an old Excel file (.xls), or has a password: save it as XLSX or CSV, without one");
  }
  if (start == "PK\x03\x04") {
    read_workbook_table(Workbook::open(file, scratch_folder), reading);
  } else {
    read_csv_table(*file, reading);
  }
}

}  // namespace platen
