#pragma once

#include <string>
#include <vector>

#include "cli/workspace.hpp"

namespace platen::cli {

struct OcrOptions {
  CommonOptions common;
  std::string corpus;
  std::string out;
  std::string engine = "tesseract";
  std::string model;
  std::vector<std::string> models_for;  ///< Each as SCRIPT=MODEL.
  std::string model_cache;
  bool no_download = false;
  std::string language;
  std::string size;
  bool with_data = false;
  std::size_t jobs = 0;
  std::int64_t most_pages = INT64_MAX;
};

/// False if anything failed.
bool recognise_corpus(const OcrOptions& options);

}  // namespace platen::cli
