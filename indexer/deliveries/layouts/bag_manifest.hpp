#pragma once

#include <string>
#include <vector>

namespace platen::indexer {

/// A bag's manifest-md5.txt or the like (RFC 8493, section 2.1.3).
struct BagManifest {
  struct Line {
    std::size_t number = 0;
    std::string checksum;  ///< In lower case.
    std::string path;      ///< Relative to the bag, which it never leaves.
  };

  std::vector<Line> lines;
  std::vector<std::string> complaints;  ///< Each with its line and what to do.
};

/// Throws Fault::damaged_file if the file is not text.
BagManifest read_bag_manifest(std::string bytes);

}  // namespace platen::indexer
