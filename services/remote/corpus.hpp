#pragma once

#include <string>
#include <vector>

#include "indexer/corpus/corpus_run.hpp"
#include "services/access/principal.hpp"
#include "services/progress.hpp"

namespace platen::services {

struct CorpusRequest {
  std::string corpus;  ///< A CSV file that names the manifests.
  std::string out;     ///< The JSON lines to write, or to go on with.
  std::string engine = "tesseract";
  std::string model;
  std::vector<std::string> models_for;  ///< Each as SCRIPT=MODEL.
  std::string model_cache;
  bool no_download = false;
  std::string language;
  std::string size;
  bool with_data = false;
  std::size_t jobs = 0;  ///< 0 for what suits the engine.
  std::int64_t most_pages = INT64_MAX;
};

/// Reads the text of other libraries' books into a file. It needs no catalogue. The total that
/// `show` gets is an estimate until every manifest has been read.
indexer::CorpusTally recognise_corpus(const Settings& settings, const Principal& principal,
                                      const CorpusRequest& request, const ShowProgress& show);

}  // namespace platen::services
