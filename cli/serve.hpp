#pragma once

#include <optional>
#include <string>

#include "cli/startup.hpp"

namespace platen::cli {

struct ServeOptions {
  CommonOptions common;
  std::string library;
  std::optional<std::string> listen;
  bool no_index = false;
};

/// `platen serve`. Returns after SIGTERM or SIGINT.
void serve(const ServeOptions& options);

}  // namespace platen::cli
