#include "indexer/corpus/corpus_csv.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <csv.h>
#include <fmt/format.h>

#include "support/error.hpp"
#include "support/io/file.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"
#include "support/text/utf8_reader.hpp"

namespace platen::indexer {
namespace {

using Cells = std::vector<std::string>;

constexpr std::array<std::string_view, 3> columns{"source_metadata_id", "ark", "manifest_url"};
constexpr std::int64_t most_rows_above = 50;

/// Also of the no-break spaces that come along from web pages.
std::string trimmed(std::string_view cell) {
  constexpr std::u32string_view spaces = U" \t\r\n\u00a0\u200b\ufeff";
  std::u32string letters = letters_of(cell);
  letters.erase(letters.find_last_not_of(spaces) + 1);
  return text_of(letters.erase(0, letters.find_first_not_of(spaces)));
}

class Table {
 public:
  Table(const ByteSource& source, char separator) : reader_(source) {
    csv_init(&parser_, CSV_REPALL_NL);
    csv_set_delim(&parser_, separator);
  }
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;
  ~Table() { csv_free(&parser_); }

  void each_row(const std::function<bool(std::int64_t, const Cells&)>& visit) {
    std::int64_t number = 0;
    for (bool is_over = false; !is_over; rows_.clear()) {
      const std::string piece = reader_.next();
      is_over = piece.empty();
      if (is_over) {
        csv_fini(&parser_, take_cell, end_row, this);
      } else {
        csv_parse(&parser_, piece.data(), piece.size(), take_cell, end_row, this);
      }
      for (const Cells& row : rows_) {
        if (!visit(++number, row)) return;
      }
    }
  }

 private:
  static void take_cell(void* bytes, std::size_t count, void* table) {
    static_cast<Table*>(table)->cells_.push_back(trimmed({static_cast<const char*>(bytes), count}));
  }
  static void end_row(int ending, void* table) {
    auto& self = *static_cast<Table*>(table);
    const bool ends_pair = std::exchange(self.last_ending_, ending) == '\r' && ending == '\n';
    if (!ends_pair || !self.cells_.empty()) self.rows_.push_back(std::exchange(self.cells_, {}));
  }

  Utf8Reader reader_;
  csv_parser parser_{};
  Cells cells_;
  std::vector<Cells> rows_;
  int last_ending_ = 0;
};

struct Header {
  char separator = ',';
  std::int64_t row = 0;
  std::array<std::size_t, columns.size()> places{};
  std::vector<std::string_view> missing{columns.begin(), columns.end()};
  std::string_view doubled;
};

/// "Manifest URL" and "manifest_url" are the same.
std::string letters_in(std::string_view name) {
  std::string letters = to_lower(name);
  std::erase_if(letters, [](char c) { return !is_alphanumeric(c); });
  return letters;
}

Header header_in(const Cells& cells, char separator, std::int64_t row) {
  Header header{separator, row, {}, {}};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::string wanted = letters_in(columns.at(i));
    header.places.at(i) = std::ranges::find(cells, wanted, letters_in) - cells.begin();
    if (header.places.at(i) == cells.size()) header.missing.push_back(columns.at(i));
    if (std::ranges::count(cells, wanted, letters_in) > 1) header.doubled = columns.at(i);
  }
  return header;
}

/// After a quotation mark that is never closed, the rows that follow are read as one cell.
bool holds_rows(const std::string& cell, char separator) {
  using namespace std::string_literals;
  const std::string_view rest =
      std::string_view(cell).substr(std::min(cell.find_first_of("\r\n"), cell.size()));
  return std::ranges::count(rest, separator) + 1 >= std::ssize(columns) &&
         (contains(rest, separator + "http"s) || contains(rest, "\nhttp") ||
          contains(rest, ".json"));
}

Header find_header(const ByteSource& source) {
  Header best;
  for (const char separator : {',', ';', '\t', '|'}) {
    Table(source, separator).each_row([&](std::int64_t row, const Cells& cells) {
      if (Header header = header_in(cells, separator, row);
          header.missing.size() < best.missing.size())
        best = std::move(header);
      return row < most_rows_above && !best.missing.empty();
    });
  }
  if (!best.missing.empty()) {
    fail(Fault::bad_master, "it lacks the column{} {}", best.missing.size() > 1 ? "s" : "",
         fmt::join(best.missing, ", "));
  }
  if (!best.doubled.empty()) fail(Fault::bad_master, "it has two columns named {}", best.doubled);
  return best;
}

}  // namespace

void each_corpus_row(const std::filesystem::path& file,
                     const std::function<bool(const CorpusRow&)>& visit) {
  std::optional<FileSource> source;
  Header header;
  try {
    if (!std::filesystem::is_regular_file(file)) fail(Fault::not_found, "there is no such file");
    if (source.emplace(file).read_at_most(0, 4) == "PK\x03\x04")
      fail(Fault::bad_master, "it is a workbook: save it as CSV");
    header = find_header(*source);
  } catch (const Error& error) {
    fail(Fault::bad_setting, "{}: {}", file.string(), error.what());
  }
  Table(*source, header.separator).each_row([&](std::int64_t row, const Cells& cells) {
    const auto cell = [&](std::size_t column) {
      return header.places.at(column) < cells.size() ? cells[header.places.at(column)] : "";
    };
    if (std::ranges::any_of(
            cells, [&](const std::string& each) { return holds_rows(each, header.separator); })) {
      fail(Fault::bad_setting,
           "{}: row {} has a quotation mark that is not closed, and takes in the rows after it",
           file.string(), row);
    }
    const CorpusRow found{row, cell(0), cell(1), cell(2)};
    const bool is_blank = (found.source_metadata_id + found.ark + found.manifest_url).empty();
    // Tables that have been joined repeat their header.
    const bool is_header = letters_in(found.manifest_url) == letters_in(columns[2]);
    return row <= header.row || is_blank || is_header || visit(found);
  });
}

}  // namespace platen::indexer
