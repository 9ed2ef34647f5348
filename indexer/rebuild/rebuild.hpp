#pragma once

#include <filesystem>
#include <vector>

#include "indexer/context.hpp"

namespace platen::indexer {

struct RebuildReport {
  std::filesystem::path started_from;  ///< A catalogue's file; empty if none could be used.
  std::filesystem::path set_aside;     ///< Where the old catalogue's folder is now, if it had any.
  std::int64_t packs = 0;  ///< How many knew more than the catalogue that it started from.
  std::int64_t books = 0;
  std::int64_t pages = 0;
  std::int64_t corrections = 0;
  std::int64_t illustrations = 0;
  std::vector<store::Problem> problems;
};

/// Gives a state folder a sound catalogue again. It starts from the present one or the latest
/// automatic copy that can be read, adds what later manifests of packs tell, and scans the library.
/// Nothing is replaced until all that is done. Nobody else may be using the state.
RebuildReport rebuild_catalogue(const Settings& settings, const store::Library& library,
                                const store::StateFolder& state);

}  // namespace platen::indexer
