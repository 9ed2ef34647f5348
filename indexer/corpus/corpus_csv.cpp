#include "indexer/corpus/corpus_csv.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/text/spreadsheet.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// After a quotation mark that is never closed, the rows that follow are read as one cell.
bool holds_rows(const std::string& cell, char separator) {
  using namespace std::string_literals;
  const std::string_view rest =
      std::string_view(cell).substr(std::min(cell.find_first_of("\r\n"), cell.size()));
  return std::ranges::count(rest, separator) >= 2 &&
         (contains(rest, separator + "http"s) || contains(rest, "\nhttp") ||
          contains(rest, ".json"));
}

}  // namespace

void each_corpus_row(const std::filesystem::path& file,
                     const std::function<bool(const CorpusRow&)>& visit) {
  each_row_of(file, {"source_metadata_id", "ark", "manifest_url"}, [&](const SpreadsheetRow& row) {
    if (std::ranges::any_of(row.all_cells, [&](const std::string& each) {
          return holds_rows(each, row.separator);
        })) {
      fail(Fault::bad_setting,
           "{}: row {} has a quotation mark that is not closed, and takes in the rows after it",
           file.string(), row.number);
    }
    return std::ranges::all_of(row.cells, &std::string::empty) ||
           visit({row.number, row.cells[0], row.cells[1], row.cells[2]});
  });
}

}  // namespace platen::indexer
