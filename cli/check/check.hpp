#pragma once

#include <string>

#include "cli/startup.hpp"

namespace platen::cli {

struct CheckOptions {
  CommonOptions common;
  std::string library;
  bool as_json = false;
  bool compares_checksums = false;
};

/// `platen check`. False if the library has problems.
bool check(const CheckOptions& options);

}  // namespace platen::cli
