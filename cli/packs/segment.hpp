#pragma once

#include "cli/workspace.hpp"

namespace platen::cli {

struct SegmentOptions {
  CommonOptions common;
  std::string pack;  ///< A folder; or with a state folder, a book's id or path.
  store::Segmenting segmenting{.name = "default"};
  std::string model;
  bool accepts = false;
  bool shows_features = false;
};

void segment(const SegmentOptions& options);

}  // namespace platen::cli
