#pragma once

#include <filesystem>

#include "support/settings/settings.hpp"

namespace platen::cli {

/// The folder of the settings, or else one for this library under $XDG_DATA_HOME. It is made if
/// missing; Fault::system is thrown if it cannot be written.
std::filesystem::path prepare_state_folder(const Settings& settings,
                                           const std::filesystem::path& library);

std::filesystem::path scratch_folder_in(const std::filesystem::path& state);

}  // namespace platen::cli
