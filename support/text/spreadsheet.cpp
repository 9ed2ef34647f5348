#include "support/text/spreadsheet.hpp"

#include <algorithm>
#include <vector>

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/io/file.hpp"
#include "support/text/csv_rows.hpp"
#include "support/text/strings.hpp"
#include "support/text/utf8_reader.hpp"

namespace platen {
namespace {

using Cells = std::vector<std::string>;

using Columns = std::vector<std::string_view>;

void each_row_in(const ByteSource& source, char separator,
                 const std::function<bool(std::int64_t, const Cells&)>& visit) {
  Utf8Reader reader(source);
  each_csv_row([&] { return reader.next(); }, separator,
               [&](const TableRow& row) { return visit(row.number, row.cells); });
}

struct Header {
  char separator = ',';
  std::int64_t row = 0;
  std::vector<std::size_t> places;
  Columns missing;
  std::string_view doubled;
};

/// "Manifest URL" and "manifest_url" are the same.
std::string letters_in(std::string_view name) {
  std::string letters = to_lower(name);
  std::erase_if(letters, [](char c) { return !is_alphanumeric(c); });
  return letters;
}

Header header_in(const Cells& cells, const Columns& columns, char separator, std::int64_t row) {
  Header header{separator, row, std::vector<std::size_t>(columns.size())};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::string wanted = letters_in(columns.at(i));
    header.places.at(i) = std::ranges::find(cells, wanted, letters_in) - cells.begin();
    if (header.places.at(i) == cells.size()) header.missing.push_back(columns.at(i));
    if (std::ranges::count(cells, wanted, letters_in) > 1) header.doubled = columns.at(i);
  }
  return header;
}

Header find_header(const ByteSource& source, const Columns& columns) {
  Header best{.missing = columns};
  for (const char separator : csv_separators) {
    each_row_in(source, separator, [&](std::int64_t row, const Cells& cells) {
      if (Header header = header_in(cells, columns, separator, row);
          header.missing.size() < best.missing.size())
        best = std::move(header);
      return row < most_rows_above_header && !best.missing.empty();
    });
  }
  if (!best.missing.empty()) {
    fail(Fault::damaged_file, "it lacks the column{} {}", best.missing.size() > 1 ? "s" : "",
         fmt::join(best.missing, ", "));
  }
  if (!best.doubled.empty()) fail(Fault::damaged_file, "it has two columns named {}", best.doubled);
  return best;
}

}  // namespace

void each_row_of(const std::filesystem::path& file, const Columns& columns,
                 const std::function<bool(const SpreadsheetRow&)>& visit) {
  std::optional<FileSource> source;
  Header header;
  try {
    if (!std::filesystem::is_regular_file(file)) fail(Fault::not_found, "there is no such file");
    if (source.emplace(file).read_at_most(0, 4) == "PK\x03\x04")
      fail(Fault::damaged_file, "it is a workbook: save it as CSV");
    header = find_header(*source, columns);
  } catch (const Error& error) {
    fail(Fault::bad_setting, "{}: {}", file.string(), error.what());
  }
  each_row_in(*source, header.separator, [&](std::int64_t row, const Cells& cells) {
    SpreadsheetRow found{row, {}, cells, header.separator};
    for (const std::size_t place : header.places)
      found.cells.push_back(place < cells.size() ? cells[place] : "");
    // A cell that has taken in the rows after it may be the row's only one.
    const bool is_blank =
        std::ranges::all_of(found.cells, &std::string::empty) &&
        std::ranges::none_of(cells, [](const std::string& cell) { return contains(cell, "\n"); });
    // Tables that have been joined repeat their header.
    const bool is_header = letters_in(found.cells.back()) == letters_in(columns.back());
    return row <= header.row || is_blank || is_header || visit(found);
  });
}

}  // namespace platen
