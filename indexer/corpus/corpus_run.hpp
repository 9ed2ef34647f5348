#pragma once

#include <functional>
#include <memory>

#include "indexer/corpus/page_log.hpp"
#include "indexer/remote/fetcher.hpp"

namespace platen::indexer {

struct CorpusOptions {
  std::filesystem::path corpus;
  std::filesystem::path scratch_folder;
  std::function<std::unique_ptr<OcrEngine>()> make_engine;
  std::string language;  ///< If it is empty, the engine is given each manifest's.
  std::string size;      ///< As `size_parameter` gives it.
  bool with_data = false;
  std::size_t jobs = 1;
  std::int64_t most_pages = INT64_MAX;
};

/// How far a run of `platen ocr` has come.
struct CorpusTally {
  std::int64_t rows = 0;
  std::int64_t rows_begun = 0;
  std::int64_t manifests = 0;
  std::int64_t earlier = 0;  ///< Pages that were done before.
  std::int64_t queued = 0;
  std::int64_t done = 0;
  std::int64_t failed = 0;
  std::int64_t warned = 0;
  std::int64_t problem_count = 0;
  std::vector<store::Problem> problems;  ///< Only the first few.
  bool is_cut_short = false;             ///< By `most_pages`.
};

/// Reads the pages that the log lacks. Manifests, downloads and recognition each have their
/// threads, with short queues between. `show` is called a few times a second. Throws only if the
/// log cannot be written.
CorpusTally run_corpus(const CorpusOptions& options, Fetcher& fetcher, PageLog& log,
                       const std::function<void(const CorpusTally&)>& show);

}  // namespace platen::indexer
