#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "indexer/description/fields.hpp"
#include "indexer/description/sheet_columns.hpp"

namespace platen::indexer {

using SheetCells = std::span<const std::string>;

/// Empty if the row ends before this place.
inline std::string_view cell_at(SheetCells cells, std::size_t place) {
  return place < cells.size() ? std::string_view(cells[place]) : "";
}

/// The fields of one row of a metadata spreadsheet. A value that is wrong is left out.
DescriptionFields fields_of_cells(const SheetColumns& columns, SheetCells cells);

/// Calls `complain` with the header and what to do, for each value that is wrong.
void check_cells(const SheetColumns& columns, SheetCells cells,
                 const std::function<void(const std::string&)>& complain);

/// What a cell in the column `access` says.
struct StatedAccess {
  std::string_view access;  ///< "open", "clickthrough" or "login". Empty for any other text.
  bool is_guessed = false;  ///< It only looks like a word that restricts.

  static StatedAccess of(std::string_view cell);
};

}  // namespace platen::indexer
