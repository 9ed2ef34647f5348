#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "indexer/description/fields.hpp"
#include "indexer/description/sheet_columns.hpp"
#include "support/io/byte_source.hpp"

namespace platen::indexer {

/// A spreadsheet in which each row describes the file or folder that it names.
class MetadataSheet {
 public:
  struct Row {
    std::int64_t number = 0;  ///< As a spreadsheet counts rows.
    std::string key;  ///< A name or a relative path, as it is written, but with `/` for `\`.
    /// "clickthrough" or "login" if the row restricts what it names; otherwise empty.
    std::string access;
    std::vector<std::string> cells;
  };

  /// Reads CSV, TSV or XLSX, whatever the file is called. Throws Fault::damaged_file, naming the
  /// row and what to do.
  MetadataSheet(const std::shared_ptr<const ByteSource>& file,
                const std::filesystem::path& scratch_folder);

  /// In their order. Rows that are blank or name nothing are left out.
  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  /// The fields of one of `rows`, without their origin. An empty cell gives no field.
  [[nodiscard]] DescriptionFields fields_of(const Row& row) const;
  /// What is wrong in single rows, each with the row's number and what to do.
  [[nodiscard]] const std::vector<std::string>& complaints() const { return complaints_; }

 private:
  SheetColumns columns_;
  std::vector<Row> rows_;
  std::vector<std::string> complaints_;
};

}  // namespace platen::indexer
