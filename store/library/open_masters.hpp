#pragma once

#include <chrono>
#include <memory>
#include <string>

#include "imaging/masters/master.hpp"
#include "store/library/library_folder.hpp"
#include "support/concurrency/once_cache.hpp"

namespace platen::store {

/// One version of a file in the library, with its headers read.
struct OpenMaster {
  std::string path;
  std::shared_ptr<const FileSource> file;
  imaging::Master master;

  /// Runs `work`, which reads the master. Throws Fault::changed if the file changed meanwhile,
  /// whatever came of the work, and otherwise puts the path into a Fault::bad_master.
  static void guard(const std::string& path, const FileSource& file,
                    const std::function<void()>& work);
};

/// Finds masters by id and keeps them open. An id is looked up again after a second, so a replaced
/// file is noticed on any file system. Failures are never remembered. Thread-safe.
class OpenMasters {
 public:
  using Pointer = std::shared_ptr<const OpenMaster>;

  OpenMasters(const LibraryFolder& library, imaging::PixelCaches& caches, std::size_t most_open);

  /// Null unless the id was looked up within the last second. Never touches the disk.
  Pointer find_fresh(std::string_view id);

  /// Looks the id up now. Throws as LibraryFolder::open_image and OpenMaster::guard.
  Pointer open(const std::string& id);

 private:
  struct Lookup {
    std::string version;
    std::chrono::steady_clock::time_point time;
  };

  const LibraryFolder* library_;
  imaging::PixelCaches* caches_;
  LruCache<const Lookup> lookups_;
  OnceCache<const OpenMaster> by_version_;
};

}  // namespace platen::store
