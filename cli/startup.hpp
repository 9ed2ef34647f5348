#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "services/workspace/workspace.hpp"

namespace platen::cli {

/// The flags that every command has.
struct CommonOptions {
  std::optional<std::string> config;
  std::optional<std::string> state;
};

/// Reads the settings from the file, the variables and then the flags. Also readies this process:
/// its log, limits and signals.
Settings start_with_settings(const CommonOptions& options);

/// The web pages: beside the program where it is built, and under share/ where it is installed.
std::filesystem::path site_folder();

/// Prints where the library, the state folder and the packs are.
void announce(const services::Context& context);

/// The principal as whom commands call services.
const services::Principal& user();

}  // namespace platen::cli
