#pragma once

#include <filesystem>

#include "support/hash.hpp"

namespace platen::store {

struct Folder {
  Folder() = default;
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() { std::filesystem::remove_all(path); }

  std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("platen-" + random_hex(12));
};

}  // namespace platen::store
