#pragma once

#include <optional>
#include <string>

namespace platen::cli {

struct ServeOptions {
  std::string library;
  std::optional<std::string> config;
  std::optional<std::string> state;
  std::optional<std::string> listen;
};

/// `platen serve`. Returns after SIGTERM or SIGINT.
void serve(const ServeOptions& options);

}  // namespace platen::cli
