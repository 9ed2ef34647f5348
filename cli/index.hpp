#pragma once

#include <string>
#include <vector>

#include "cli/startup.hpp"

namespace platen::cli {

struct IndexOptions {
  CommonOptions common;
  std::string library;
  std::vector<std::string> steps;
};

/// `platen index`. False if anything failed.
bool index(const IndexOptions& options);

}  // namespace platen::cli
