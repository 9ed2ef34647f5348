#pragma once

#include <memory>
#include <string>

#include "imaging/masters/master.hpp"
#include "store/library/page_opener.hpp"
#include "support/concurrency/once_cache.hpp"

namespace platen::store {

/// One version of a page's pixels, with its headers read.
struct OpenMaster {
  std::string path;
  std::shared_ptr<const StampedSource> file;
  imaging::Master master;

  /// Runs `work`, which reads the master. Throws Fault::changed if the file changed meanwhile,
  /// whatever came of the work, and otherwise puts the path into a Fault::bad_master.
  static void guard(const std::string& path, const StampedSource& file,
                    const std::function<void()>& work);
};

/// Keeps masters open, by their versions. Failures are never remembered. Thread-safe.
class OpenMasters {
 public:
  using Pointer = std::shared_ptr<const OpenMaster>;

  OpenMasters(PageOpener& opener, imaging::PixelCaches& caches, std::size_t most_open)
      : opener_(&opener), caches_(&caches), by_version_(most_open) {}

  /// Never touches the disk.
  Pointer find(std::string_view version) { return by_version_.find(version); }
  /// Throws as PageOpener and OpenMaster::guard.
  Pointer open(const LocatedPage& page);
  /// A deleted file's disk space is not free until it is closed.
  void close(std::string_view version) { by_version_.erase(version); }

 private:
  PageOpener* opener_;
  imaging::PixelCaches* caches_;
  OnceCache<const OpenMaster> by_version_;
};

}  // namespace platen::store
