#pragma once

#include <CLI/CLI.hpp>

#include "cli/startup.hpp"

namespace platen::cli {

inline void add_config(CLI::App& command, CommonOptions& options) {
  command.add_option("--config", options.config, "A settings file in TOML")->type_name("FILE");
}

inline void add_common(CLI::App& command, CommonOptions& options, const std::string& state_help) {
  command.add_option("--state", options.state, state_help)->type_name("DIR");
  add_config(command, options);
}

}  // namespace platen::cli
