#pragma once

#include <filesystem>

#include "indexer/remote/fetcher.hpp"

namespace platen::indexer {

struct ImportOutcome {
  std::filesystem::path folder;
  std::int64_t copied = 0;
  std::int64_t kept = 0;  ///< Images that an earlier run has copied.
  std::vector<store::Problem> problems;
  std::vector<store::Problem> warnings;
};

/// Copies a manifest's images and description into a folder of the library, but for the images that
/// are there. `show` gets the pages done and their total. Throws if nothing can be written.
ImportOutcome import_book(Fetcher& fetcher, const FetchedDocument& manifest,
                          const std::filesystem::path& library, const std::string& size,
                          const std::function<void(std::int64_t, std::int64_t)>& show);

}  // namespace platen::indexer
