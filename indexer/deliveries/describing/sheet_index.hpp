#pragma once

#include <string_view>

#include "indexer/deliveries/describing/row_index.hpp"
#include "indexer/deliveries/files/file_reader.hpp"
#include "indexer/description/metadata_sheet.hpp"

namespace platen::indexer {

/// A spreadsheet whose rows can be found by what they name.
class SheetIndex {
 public:
  explicit SheetIndex(MetadataSheet sheet);

  [[nodiscard]] const MetadataSheet& sheet() const { return sheet_; }
  /// `path` is relative to the folder that the sheet describes. Null if no row names it.
  [[nodiscard]] const MetadataSheet::Row* row_for(std::string_view path) const;

 private:
  MetadataSheet sheet_;
  RowIndex rows_;
};

/// The worker keeps the last few.
std::shared_ptr<const Parsed<SheetIndex>> indexed_sheet(FileReader& reader,
                                                        const LibraryFile& file);

}  // namespace platen::indexer
