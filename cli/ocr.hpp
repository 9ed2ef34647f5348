#pragma once

#include "cli/startup.hpp"
#include "services/remote/corpus.hpp"

namespace platen::cli {

struct OcrOptions {
  CommonOptions common;
  services::CorpusRequest request;
};

/// `platen ocr`. False if anything failed.
bool recognise_corpus(const OcrOptions& options);

}  // namespace platen::cli
