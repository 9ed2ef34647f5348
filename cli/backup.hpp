#pragma once

#include <string>

#include "cli/startup.hpp"

namespace platen::cli {

struct BackupOptions {
  CommonOptions common;
  std::string folder;
  std::string library;
};

/// `platen backup`
void back_up(const BackupOptions& options);
/// `platen restore`
void restore(const BackupOptions& options);
/// `platen rebuild`. False if a pack could not be read.
bool rebuild(const BackupOptions& options);

}  // namespace platen::cli
