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

/// Keeps the ranges that have been fetched from objects, each in a file of its own, and drops the
/// least recently used. All who need a range while it is fetched share that fetch. It lasts as long
/// as its process, so no crash can leave wrong bytes in it. Thread-safe.
class RangeCache {
 public:
  struct Origin {
    std::string name;  ///< The same name always stands for the same bytes.
    std::uint64_t size = 0;
    /// If so, small reads are widened, and more and more while they follow each other.
    bool reads_ahead = true;
    std::function<std::string(std::uint64_t offset, std::uint64_t count)> fetch;
  };

  /// It makes its own folder in `parent`, and removes those of processes that have ended.
  RangeCache(const std::filesystem::path& parent, std::uint64_t capacity);
  ~RangeCache();
  RangeCache(const RangeCache&) = delete;
  RangeCache& operator=(const RangeCache&) = delete;

  /// The range must lie in the object. Throws what `fetch` throws. A full disk only costs speed.
  void read(const Origin& origin, std::uint64_t offset, char* out, std::uint64_t count);

  struct Place {
    std::shared_ptr<const FileSource> file;  ///< Null if no open file has the whole range.
    std::uint64_t offset = 0;
  };
  /// Never waits.
  Place place_of(const std::string& name, std::uint64_t offset, std::uint64_t count);

  /// One file with all of the object. Until the next fetch it may exceed the capacity.
  std::shared_ptr<const FileSource> whole(const Origin& origin);

  void discard(const std::string& name);
  CacheUse use();

 private:
  using Key = std::pair<std::string, std::uint64_t>;  ///< The name and the offset.
  using Bytes = std::shared_ptr<const std::string>;
  struct Range {
    std::uint64_t length = 0;
    std::string file;                  ///< Its name, which is never used again.
    std::shared_future<Bytes> flight;  ///< Valid until the file has been written.
    std::list<Key>::iterator turn;     ///< From then on.
  };
  using Ranges = std::map<Key, Range>;

  /// As much as one range has. Returns how many bytes that is.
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
  /// False if some are still being fetched.
  bool drop_all_of(const std::string& name);

  const std::uint64_t capacity_;
  std::filesystem::path folder_;
  Descriptor folder_lock_;
  LruCache<const FileSource> open_files_;
  OnceCache<const FileSource> downloads_{0};
  std::atomic<std::uint64_t> last_file_ = 0;
  std::mutex mutex_;
  Ranges ranges_;           ///< Those of one name never overlap.
  std::list<Key> by_turn_;  ///< The most recently used first.
  CacheUse use_;
};

}  // namespace platen::s3
