#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "support/io/byte_source.hpp"
#include "support/sheets/cell_format.hpp"

namespace platen {

/// The first visible sheet of an XLSX file, and what is needed to read its cells.
struct Workbook {
  std::shared_ptr<const ByteSource> sheet;  ///< Its XML.
  std::vector<std::string> shared_strings;
  std::vector<CellFormat> formats;  ///< By the number of a cell's style.
  bool counts_from_1904 = false;

  /// Throws Fault::damaged_file.
  static Workbook open(const std::shared_ptr<const ByteSource>& file,
                       const std::filesystem::path& scratch_folder);
};

}  // namespace platen
