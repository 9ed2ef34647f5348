#pragma once

#include "cli/startup.hpp"
#include "services/packs/segmenting.hpp"

namespace platen::cli {

struct SegmentOptions {
  CommonOptions common;
  std::string pack;  ///< A folder; or with a state folder, a book's id or path.
  services::SegmentRequest request;
};

/// `platen segment`.
void segment(const SegmentOptions& options);

}  // namespace platen::cli
