#pragma once

#include <map>
#include <string>

#include "store/packs/files.hpp"

namespace platen::indexer {

/// One listing of a folder in a pack, by which a step sees whether its files are still there.
class PackFolder {
 public:
  PackFolder(const std::filesystem::path& pack, const std::string& name) {
    for (const auto& [path, stamp] : store::files::files_in(pack / name))
      stamps_[name + '/' + path.filename().string()] = stamp;
  }

  /// `path` is relative to the pack. A file that is missing has an empty stamp.
  [[nodiscard]] FileStamp stamp_of(const std::string& path) const {
    const auto found = stamps_.find(path);
    return found == stamps_.end() ? FileStamp{} : found->second;
  }

 private:
  std::map<std::string, FileStamp> stamps_;
};

}  // namespace platen::indexer
