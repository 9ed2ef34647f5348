#pragma once

#include <filesystem>
#include <functional>
#include <future>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "support/concurrency/lru_cache.hpp"
#include "support/concurrency/once_cache.hpp"
#include "support/io/file.hpp"

namespace platen::s3 {

/// A disk cache for byte ranges of remote objects. It keeps each range in a file of its own, and
/// drops the least recently used. Threads that need a range while it is being fetched share that
/// fetch. The cache lasts only as long as its process, so no crash can leave wrong bytes in it.
/// Thread-safe.
class RangeCache {
 public:
  /// A remote object, and the function that fetches its ranges.
  struct Origin {
    std::string name;  ///< The same name always stands for the same bytes.
    std::uint64_t size = 0;
    /// Whether small reads fetch more than they need. The amount grows while reads are sequential.
    bool reads_ahead = true;
    std::function<std::string(std::uint64_t offset, std::uint64_t count)> fetch;
  };

  /// Makes a folder for this process in `parent`, and removes the folders of ended processes.
  RangeCache(const std::filesystem::path& parent, std::uint64_t capacity);
  ~RangeCache();
  RangeCache(const RangeCache&) = delete;
  RangeCache& operator=(const RangeCache&) = delete;

  /// The range must lie in the object. Throws what `fetch` throws. A full disk only costs speed.
  void read(const Origin& origin, std::uint64_t offset, char* out, std::uint64_t count);

  /// Where a cached range lies on the local disk.
  struct Place {
    std::shared_ptr<const FileSource> file;  ///< Null if no open file has the whole range.
    std::uint64_t offset = 0;
  };
  /// Looks in the cache only, and so never waits for a fetch.
  Place place_of(const std::string& name, std::uint64_t offset, std::uint64_t count);

  /// Returns one file with all of the object, and downloads it if need be. Until the next fetch the
  /// cache may exceed its capacity.
  std::shared_ptr<const FileSource> whole(const Origin& origin);

  void discard(const std::string& name);
  CacheUse use();

 private:
  using Key = std::pair<std::string, std::uint64_t>;  ///< The name and the offset.
  using Bytes = std::shared_ptr<const std::string>;
  struct Range {
    std::uint64_t length = 0;
    std::string file;                  ///< A file name that is never used again.
    std::shared_future<Bytes> flight;  ///< Valid until the file has been written.
    std::list<Key>::iterator turn;     ///< The place in `by_turn_`, once the file has been written.
  };
  using Ranges = std::map<Key, Range>;

  /// Reads as much as one cached or fetched range holds, and returns the number of bytes.
  std::uint64_t read_once(const Origin& origin, std::uint64_t offset, char* out,
                          std::uint64_t count);
  Bytes fetch(const Origin& origin, Ranges::iterator range, std::unique_lock<std::mutex>& lock);
  [[nodiscard]] Descriptor create(const std::string& file) const;
  std::shared_ptr<const FileSource> open(const std::string& file);

  // These need the mutex held.
  Ranges::iterator covering(const std::string& name, std::uint64_t offset);
  std::uint64_t length_to_fetch(const Origin& origin, std::uint64_t offset, std::uint64_t count);
  void keep(Ranges::iterator range);
  Ranges::iterator drop(Ranges::iterator range);
  /// Returns false if some of the object's ranges are still being fetched, and so remain.
  bool drop_all_of(const std::string& name);

  const std::uint64_t capacity_;
  std::filesystem::path folder_;
  Descriptor folder_lock_;
  LruCache<const FileSource> open_files_;
  OnceCache<const FileSource> downloads_{0};
  std::atomic<std::uint64_t> last_file_ = 0;
  std::mutex mutex_;
  Ranges ranges_;           ///< The ranges of one object never overlap.
  std::list<Key> by_turn_;  ///< The most recently used first.
  CacheUse use_;
};

}  // namespace platen::s3
