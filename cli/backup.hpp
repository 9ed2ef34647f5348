#pragma once

#include <string>

#include "cli/workspace.hpp"

namespace platen::cli {

struct BackupOptions {
  CommonOptions common;
  std::string folder;
};

/// `platen backup`
void back_up(const BackupOptions& options);
/// `platen restore`
void restore(const BackupOptions& options);

}  // namespace platen::cli
