#include "support/text/csv_rows.hpp"

#include <algorithm>
#include <utility>

#include <csv.h>

#include "support/text/strings.hpp"

namespace platen {
namespace {

class LibCsv {
 public:
  LibCsv(char separator, unsigned char options) {
    csv_init(&parser_, options);
    csv_set_delim(&parser_, separator);
    csv_set_blk_size(&parser_, 1 << 16);
  }
  LibCsv(const LibCsv&) = delete;
  LibCsv& operator=(const LibCsv&) = delete;
  ~LibCsv() { csv_free(&parser_); }

  csv_parser* get() { return &parser_; }

 private:
  csv_parser parser_{};
};

/// Forgives a stray quotation mark, as in `a 5" disk`, unless it makes a row of several lines.
class CsvRows {
 public:
  explicit CsvRows(char separator) : separator_(separator), parser_(separator, CSV_REPALL_NL) {}

  /// Takes a line, or a part of one. Returns the row if this ends it, and otherwise null.
  TableRow* add(std::string_view line) {
    start_anew();
    written_ += line;
    csv_parse(parser_.get(), line.data(), line.size(), take_cell, end_row, this);
    if (!is_whole_) return nullptr;
    const bool has_lines = written_.find_first_of("\r\n") + 1 < written_.size();
    row_.has_open_quote = has_lines && !is_well_quoted();
    return &row_;
  }

  /// The last row, if no line end follows it.
  TableRow* finish() {
    start_anew();
    csv_fini(parser_.get(), take_cell, end_row, this);
    row_.has_open_quote = written_.find_first_of("\r\n") != std::string::npos
                              ? !is_well_quoted()
                              : std::ranges::count(written_, '"') == 1 && !has_quote_in_cell();
    return is_whole_ ? &row_ : nullptr;
  }

 private:
  void start_anew() {
    if (!std::exchange(is_whole_, false)) return;
    row_.cells.clear();
    written_.clear();
  }

  [[nodiscard]] bool is_well_quoted() const {
    LibCsv strict(separator_, CSV_STRICT | CSV_STRICT_FINI);
    return csv_parse(strict.get(), written_.data(), written_.size(), nullptr, nullptr, nullptr) ==
               written_.size() &&
           csv_fini(strict.get(), nullptr, nullptr, nullptr) == 0;
  }

  [[nodiscard]] bool has_quote_in_cell() const {
    return std::ranges::any_of(row_.cells, [](const auto& cell) { return contains(cell, "\""); });
  }

  static void take_cell(void* bytes, std::size_t count, void* rows) {
    // No spreadsheet has more columns, and a line of separators must not fill the memory.
    constexpr std::size_t most_cells = 16'384;
    auto& cells = static_cast<CsvRows*>(rows)->row_.cells;
    if (cells.size() < most_cells)
      cells.push_back(trimmed_cell({static_cast<const char*>(bytes), count}));
  }

  static void end_row(int ending, void* rows) {
    auto& self = *static_cast<CsvRows*>(rows);
    const bool ends_pair = std::exchange(self.last_ending_, ending) == '\r' && ending == '\n';
    if (ends_pair && self.row_.cells.empty()) {
      self.written_.clear();
    } else {
      self.is_whole_ = true;
      ++self.row_.number;
    }
  }

  char separator_;
  LibCsv parser_;
  TableRow row_;
  std::string written_;  ///< The row as it stands in the file.
  bool is_whole_ = false;
  int last_ending_ = 0;
};

}  // namespace

void each_csv_row(const std::function<std::string()>& next_piece, char separator,
                  const RowVisitor& visit) {
  CsvRows rows(separator);
  for (std::string piece = next_piece(); !piece.empty(); piece = next_piece()) {
    for (std::string_view rest = piece; !rest.empty();) {
      const auto* end = std::ranges::find_if(rest, [](char c) { return c == '\r' || c == '\n'; });
      const std::string_view line = rest.substr(0, end - rest.begin() + 1);
      rest.remove_prefix(line.size());
      if (TableRow* row = rows.add(line); row != nullptr && !visit(*row)) return;
    }
  }
  if (TableRow* row = rows.finish()) visit(*row);
}

std::string trimmed_cell(std::string_view cell) {
  for (std::size_t before = 0; before != cell.size();) {
    before = cell.size();
    cell = trim(cell);
    for (const std::string_view space : {"\u00a0", "\u200b", "\ufeff"}) {
      if (cell.starts_with(space)) cell.remove_prefix(space.size());
      if (cell.ends_with(space)) cell.remove_suffix(space.size());
    }
  }
  return std::string(cell);
}

}  // namespace platen
