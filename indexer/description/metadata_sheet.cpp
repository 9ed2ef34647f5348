#include "indexer/description/metadata_sheet.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/format.h>

#include "indexer/description/row_complaints.hpp"
#include "indexer/description/sheet_fields.hpp"
#include "support/sheets/table.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using SheetRows = std::vector<MetadataSheet::Row>;

std::string as_relative_path(std::string_view written) {
  std::string path(written);
  std::ranges::replace(path, '\\', '/');
  std::string_view rest = trim(path, "/");
  while (rest.starts_with("./")) rest = trim(rest.substr(2), "/");
  return std::string(rest);
}

std::string first_path_in(const std::vector<std::size_t>& places, SheetCells cells) {
  for (const std::size_t place : places) {
    if (std::string path = as_relative_path(cell_at(cells, place)); !path.empty()) return path;
  }
  return "";
}

/// An archive's "Folder" is one of cardboard. So it is taken for a part of the path only if the
/// names of the files are not enough to tell the rows apart.
void add_folders_to_keys(const SheetColumns& columns, SheetRows& rows) {
  if (columns.folders.empty()) return;
  std::unordered_map<std::string_view, std::string> folders;
  const bool is_needed = std::ranges::any_of(rows, [&](const MetadataSheet::Row& row) {
    const std::string folder = first_path_in(columns.folders, row.cells);
    return folders.try_emplace(row.key, folder).first->second != folder;
  });
  if (!is_needed) return;
  for (MetadataSheet::Row& row : rows) {
    const std::string folder = first_path_in(columns.folders, row.cells);
    if (folder.empty() || folder == row.key || contains(row.key, "/")) continue;
    row.key = folder.ends_with('/' + row.key) ? folder : folder + '/' + row.key;
  }
}

/// Dates such as 01/02/1914 are read as those in their column are that can be read only one way.
DayOrder day_order_in(const SheetColumns::Group& group, const SheetRows& rows) {
  bool has_day_first = false;
  bool has_month_first = false;
  for (const MetadataSheet::Row& row : rows) {
    const std::string_view cell = cell_at(row.cells, group.columns.front().place);
    if (cell.find_first_of("/-") == std::string_view::npos || span_of(cell)) continue;
    const bool is_day_first = edtf_of(cell, DayOrder::day_first).has_value();
    const bool is_month_first = edtf_of(cell, DayOrder::month_first).has_value();
    has_day_first = has_day_first || (is_day_first && !is_month_first);
    has_month_first = has_month_first || (is_month_first && !is_day_first);
  }
  if (has_day_first == has_month_first) return DayOrder::unknown;
  return has_day_first ? DayOrder::day_first : DayOrder::month_first;
}

void check_header(const TableRow& header, RowComplaints& complaints) {
  for (const std::string& cell : header.cells) {
    if (SheetColumns::is_setting(cell))
      complaints.add(header.number, cell + " has no effect in a spreadsheet: set it in book.toml");
  }
}

void restrict_row(MetadataSheet::Row& row, std::string_view access) {
  if (access == "login" || (access == "clickthrough" && row.access.empty())) row.access = access;
}

void check_row(const SheetColumns& columns, MetadataSheet::Row& row, RowComplaints& complaints) {
  for (const std::size_t place : columns.access) {
    const StatedAccess stated = StatedAccess::of(cell_at(row.cells, place));
    restrict_row(row, stated.access);
    if (stated.is_guessed)
      complaints.add(row.number,
                     "access must be one of open, clickthrough, login, and is taken as login");
  }
  for (std::size_t place = 0; place < row.cells.size(); ++place) {
    if (row.cells[place].empty() || !cell_at(columns.headers, place).empty() ||
        place == columns.keys.front())
      continue;
    complaints.add(row.number,
                   fmt::format("column {} has no header: give it one, or put a text that has the "
                               "separator in it into quotation marks",
                               place + 1));
    // The cells may have slipped out of their columns, and the access with them.
    if (!columns.access.empty()) {
      for (const std::string& cell : row.cells) restrict_row(row, StatedAccess::of(cell).access);
    }
    break;
  }
  check_cells(columns, row.cells,
              [&](const std::string& text) { complaints.add(row.number, text); });
}

}  // namespace

MetadataSheet::MetadataSheet(const std::shared_ptr<const ByteSource>& file,
                             const std::filesystem::path& scratch_folder) {
  RowComplaints complaints;
  read_table(file, scratch_folder,
             {SheetColumns::is_known_header,
              [&](const TableRow& header) {
                columns_ = SheetColumns::of(header.cells);
                check_header(header, complaints);
              },
              [&](TableRow& row) {
                // Moved one by one, the cells take no spare room along.
                rows_.push_back(
                    {row.number,
                     first_path_in(columns_.keys, row.cells),
                     "",
                     {std::move_iterator(row.cells.begin()), std::move_iterator(row.cells.end())}});
              }});
  add_folders_to_keys(columns_, rows_);
  for (SheetColumns::Group& group : columns_.groups) {
    if (group.name == store::field::date) group.day_order = day_order_in(group, rows_);
  }

  std::unordered_map<std::string_view, Row*> first_rows(rows_.size());
  for (Row& row : rows_) {
    if (row.key.empty()) {
      complaints.add(row.number,
                     fmt::format("it names no file or folder: fill in column {}, or remove the row",
                                 columns_.keys.front() + 1));
      continue;
    }
    check_row(columns_, row, complaints);
    if (Row* first = first_rows.emplace(row.key, &row).first->second; first != &row) {
      complaints.add(row.number, fmt::format("{} is in row {} already, which counts: remove one",
                                             printable(row.key), first->number));
      restrict_row(*first, row.access);
      row.key.clear();
    }
  }
  std::erase_if(rows_, [](const Row& row) { return row.key.empty(); });
  complaints_ = complaints.take();
}

DescriptionFields MetadataSheet::fields_of(const Row& row) const {
  return fields_of_cells(columns_, row.cells);
}

}  // namespace platen::indexer
