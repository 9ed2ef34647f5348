#include "support/sheets/workbook_rows.hpp"

#include <algorithm>
#include <exception>
#include <utility>

#include "support/error.hpp"
#include "support/sheets/cell_text.hpp"
#include "support/sheets/limits.hpp"
#include "support/text/markup.hpp"
#include "support/text/strings.hpp"

namespace platen {
namespace {

/// From 1, for a reference such as "AB12". It is 0 if there is none.
std::size_t column_in(std::string_view reference) {
  std::size_t column = 0;
  for (const char c : reference.substr(0, 3)) {
    if (to_lower(c) < 'a' || to_lower(c) > 'z') break;
    column = (26 * column) + (to_lower(c) - 'a' + 1);
  }
  return column;
}

class SheetCells final : public MarkupHandler {
 public:
  SheetCells(const Workbook& book, const RowVisitor& visit) : book_(&book), visit_(&visit) {}

  void open(const Tag& tag) override {
    text_.open(tag.name);
    if (tag.name == "c") {
      const std::size_t named = column_in(tag["r"]);
      column_ = named > 0 ? named : column_ + 1;
      type_ = tag["t"];
      style_ = parse_integer(tag["s"]).value_or(0);
    } else if (tag.name == "row") {
      const std::int64_t named = parse_integer(tag["r"]).value_or(0);
      row_.number = std::max(row_.number + 1, std::min<std::int64_t>(named, 1 << 30));
      row_.cells.clear();
      column_ = 0;
    }
  }

  void close(std::string_view name) override {
    text_.close(name);
    if (name == "c") put(value_of(text_.take()));
    if (name != "row") return;
    // The parser would put the line of the XML before the message.
    try {
      is_over_ = !(*visit_)(row_);
    } catch (...) {
      failure_ = std::current_exception();
    }
  }

  void characters(std::string_view text) override { text_.add(text); }
  [[nodiscard]] bool has_enough() const override { return is_over_ || failure_; }
  [[nodiscard]] std::int64_t row_number() const { return row_.number; }

  void raise_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  [[nodiscard]] std::string value_of(std::string stored) const {
    if (stored.empty() || type_ == "e") return "";  // An error, such as #N/A.
    if (type_ == "s") {
      const auto index = static_cast<std::size_t>(parse_integer(stored).value_or(-1));
      if (index >= book_->shared_strings.size()) fail(Fault::damaged_file, "a text is missing");
      return book_->shared_strings[index];
    }
    if (type_ == "b") return stored == "0" ? "false" : "true";
    if (type_ == "d") return stored.substr(0, stored.find('T'));
    if (!type_.empty() && type_ != "n") return stored;
    const CellFormat format =
        style_ < book_->formats.size() ? book_->formats[style_] : CellFormat{};
    return format.text_of(stored, book_->counts_from_1904);
  }

  void put(std::string value) {
    if (value.empty() || column_ == 0) return;
    // One column past the limit is enough to have the row refused.
    const std::size_t column = std::min(column_, sheet_limits::columns + 1);
    if (row_.cells.size() < column) row_.cells.resize(column);
    row_.cells[column - 1] = std::move(value);
  }

  const Workbook* book_;
  const RowVisitor* visit_;
  TableRow row_;
  CellText text_;
  std::size_t column_ = 0;
  std::string type_;
  std::size_t style_ = 0;
  bool is_over_ = false;
  std::exception_ptr failure_;
};

}  // namespace

void each_workbook_row(const Workbook& book, const RowVisitor& visit) {
  SheetCells cells(book, visit);
  try {
    read_xml(*book.sheet, cells);
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged_file) throw;
    fail(Fault::damaged_file, "row {}: the workbook is damaged: save it again ({})",
         std::max<std::int64_t>(cells.row_number(), 1), error.what());
  }
  cells.raise_failure();
}

}  // namespace platen
