#pragma once

#include <CLI/CLI.hpp>

namespace platen::cli {

/// Adds two hidden commands, which read the others' own descriptions: `manual` prints the commands'
/// part of the man page, and `complete -- WORD...` what may follow those words.
void add_manual(CLI::App& app);

}  // namespace platen::cli
