#pragma once

#include <filesystem>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "indexer/corpus/corpus_csv.hpp"
#include "indexer/text/engines/engine.hpp"
#include "store/search/sqlite.hpp"
#include "support/io/file.hpp"

namespace platen::indexer {

/// What one line of a PageLog says.
struct PageRecord {
  CorpusRow row;  ///< With the URL of the page's own manifest, if the row names a collection.
  std::string canvas_id;
  std::size_t page_index = 0;
  std::string page_label;
  std::string image_url;
  OcrResult result;
  std::string error;
};

/// The output of a corpus run, one JSON line for each page. Thread-safe.
class PageLog {
 public:
  /// Repairs a torn last line. Throws Fault::conflict if another run is writing the file, or it
  /// holds something else.
  explicit PageLog(const std::filesystem::path& file);

  /// False if the page is done, or has been claimed before.
  bool claim(const PageRecord& record);

  /// The record is on the disk when this returns.
  void append(const PageRecord& record, bool with_data);

 private:
  void read_earlier_runs(const std::filesystem::path& file);
  bool insert(std::string_view manifest, std::string_view canvas, std::string_view config);
  void write(std::string_view bytes);

  std::mutex mutex_;
  Descriptor file_;
  std::uint64_t size_ = 0;
  /// In a temporary file, so that memory does not grow with the corpus.
  store::sqlite::Database taken_{""};
};

}  // namespace platen::indexer
