#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>

namespace platen::indexer {

/// One row of the spreadsheet that `platen ocr` is given.
struct CorpusRow {
  std::int64_t number = 0;  ///< As a spreadsheet counts rows.
  std::string source_metadata_id;
  std::string ark;
  std::string manifest_url;
};

/// Reads a table of any length, however a spreadsheet has saved it, until `visit` returns false.
/// Blank rows are passed over. Throws Fault::bad_setting if it cannot be read or lacks a column.
void each_corpus_row(const std::filesystem::path& file,
                     const std::function<bool(const CorpusRow&)>& visit);

}  // namespace platen::indexer
