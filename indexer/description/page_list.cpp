#include "indexer/description/page_list.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/format.h>

#include "indexer/description/field_values.hpp"
#include "indexer/description/row_complaints.hpp"
#include "indexer/description/sheet_fields.hpp"
#include "support/error.hpp"
#include "support/sheets/table.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// The column that a header names, or empty.
std::string_view page_column_named(std::string_view header) {
  static constexpr std::array<std::string_view, 7> spellings{
      "file filename image imagefile path datei dateiname",
      "place sequence seq order position scan",
      "page seite",
      "label pagelabel pagenumber orderlabel folio foliation pagination",
      "type pagetype typ kind",
      "hidden hide ishidden skip exclude omit versteckt",
      "side hand handside"};
  const std::string name = bare_name(header);
  for (const std::string_view names : spellings) {
    if (is_among(name, names)) return names.substr(0, names.find(' '));
  }
  // A slip in this header would publish what is meant to be hidden.
  return nearest_among(name, "hidden");
}

class PageRows {
 public:
  void take_header(const TableRow& header) {
    width_ = header.cells.size();
    for (std::size_t place = 0; place < width_; ++place) {
      const std::string_view name = page_column_named(header.cells[place]);
      if (!name.empty() && !places_.emplace(name, place).second) {
        fail(Fault::damaged_file, "row {}: two columns give the {}: remove one", header.number,
             name);
      }
    }
    // "Page" names the page where nothing else does, and is otherwise the number printed on it.
    if (const auto page = places_.find("page"); page != places_.end()) {
      const bool has_key = places_.contains("file") || places_.contains("place");
      places_.emplace(has_key ? "label" : "place", page->second);
    }
    if (!places_.contains("file") && !places_.contains("place")) {
      fail(Fault::damaged_file,
           "row {}: it lacks the column file: start with a header such as file,label,type,hidden",
           header.number);
    }
  }

  void take_row(const TableRow& given) {
    const auto cell = [&](std::string_view name) {
      return places_.contains(name) ? cell_at(given.cells, places_.at(name)) : "";
    };
    PageList::Row row{.number = given.number, .label = std::string(cell("label"))};
    if (!name_page(row, cell("file"), cell("place"))) {
      complaints_.add(row.number, "it names no page: give the page's file, or its place from 1");
      return;
    }
    row.type = page_type_named(cell("type"));
    if (row.type.empty() && !cell("type").empty()) {
      complaints_.add(row.number,
                      "type must be one of content, cover, title, plate, foldout, blank, "
                      "advertisement, target");
    }
    set_side(row, bare_name(cell("side")));
    set_hidden(row, cell("hidden"));
    if (given.cells.size() > width_) {
      complaints_.add(row.number,
                      "it has more cells than the header: put a text that has the separator in it "
                      "into quotation marks");
      // The mark may have slipped out of its column.
      if (places_.contains("hidden") && yes_or_no(given.cells.back()).value_or(false))
        row.is_hidden = true;
    }
    add(std::move(row));
  }

  PageList take() { return {std::move(rows_), complaints_.take()}; }

 private:
  static bool name_page(PageList::Row& row, std::string_view file, std::string_view place) {
    if (file.empty() && contains(place, ".") && !is_digit(place.back())) file = place;
    row.file = file.starts_with("./") ? file.substr(2) : file;
    std::ranges::replace(row.file, '\\', '/');
    if (row.file.empty()) row.place = std::max<std::int64_t>(parse_integer(place).value_or(0), 0);
    return !row.file.empty() || row.place > 0;
  }

  void set_side(PageList::Row& row, const std::string& word) {
    if (is_among(word, "left l links")) {
      row.hand = store::Hand::left;
    } else if (is_among(word, "right rechts")) {
      row.hand = store::Hand::right;
    } else if (is_among(word, "recto r verso v")) {
      row.leaf_side = word.starts_with('r') ? "recto" : "verso";
    } else if (!word.empty()) {
      complaints_.add(row.number, "side must be one of left, right, recto, verso");
    }
  }

  void set_hidden(PageList::Row& row, std::string_view cell) {
    if (trim(cell, "-").empty()) return;
    const auto answer = is_among(bare_name(cell), "hidden hide") ? true : yes_or_no(cell);
    row.is_hidden = answer.value_or(true);
    if (!answer) complaints_.add(row.number, "hidden must be yes or no, and is taken as yes");
  }

  void add(PageList::Row row) {
    const auto [known, is_new] = indexes_.try_emplace({row.file, row.place}, rows_.size());
    if (is_new) {
      rows_.push_back(std::move(row));
      return;
    }
    PageList::Row& first = rows_[known->second];
    first.is_hidden = first.is_hidden || row.is_hidden;
    complaints_.add(
        row.number,
        fmt::format("its page is in row {} already, which counts: remove one", first.number));
  }

  std::map<std::string_view, std::size_t> places_;
  std::size_t width_ = 0;
  std::vector<PageList::Row> rows_;
  std::map<std::pair<std::string, std::int64_t>, std::size_t> indexes_;
  RowComplaints complaints_;
};

}  // namespace

PageList read_page_list(const std::shared_ptr<const ByteSource>& file,
                        const std::filesystem::path& scratch_folder) {
  PageRows rows;
  read_table(file, scratch_folder,
             {[](std::string_view header) { return !page_column_named(header).empty(); },
              [&](const TableRow& header) { rows.take_header(header); },
              [&](const TableRow& row) { rows.take_row(row); }});
  return rows.take();
}

}  // namespace platen::indexer
