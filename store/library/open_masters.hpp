#pragma once

#include <memory>
#include <string>

#include "imaging/masters/master.hpp"
#include "store/library/page_opener.hpp"
#include "support/concurrency/once_cache.hpp"

namespace platen::store {

/// One version of a page's original image, open and with its headers read.
struct OpenMaster {
  std::string path;
  std::shared_ptr<const StampedSource> file;
  imaging::Master master;

  /// Runs `work`, which reads the master. Throws Fault::changed if the file changed meanwhile, even
  /// if the work succeeded. Otherwise, if the work fails to read the file, the error's message
  /// gains the path.
  static void guard(const std::string& path, const StampedSource& file,
                    const std::function<void()>& work);
};

/// A cache of open masters (pages' original images), by the keys that `version_of` gives. Failures
/// are never cached. Thread-safe.
class OpenMasters {
 public:
  using Pointer = std::shared_ptr<const OpenMaster>;

  OpenMasters(PageOpener& opener, imaging::PixelCaches& caches, std::size_t most_open)
      : opener_(&opener), caches_(&caches), by_version_(most_open) {}

  /// Returns null unless the master is open already. Never touches the disk.
  Pointer find(std::string_view version) { return by_version_.find(version); }
  /// Throws Fault::damaged_file for damage, Fault::not_found if the page is not there, and
  /// Fault::changed if the file changes meanwhile.
  Pointer open(const LocatedPage& page);
  /// Drops a master from the cache. A deleted file's disk space is not free until it is closed.
  void close(std::string_view version) { by_version_.erase(version); }

 private:
  PageOpener* opener_;
  imaging::PixelCaches* caches_;
  OnceCache<const OpenMaster> by_version_;
};

}  // namespace platen::store
