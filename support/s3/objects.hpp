#pragma once

#include <filesystem>
#include <memory>

#include "support/concurrency/lru_cache.hpp"
#include "support/s3/client.hpp"

// The S3 client and the disk cache that the whole process shares. Neither is made until a bucket is
// used.
namespace platen::s3 {

/// Call `configure` and `place_cache` before any thread starts.
void configure(const Settings::S3& settings);
void place_cache(const std::filesystem::path& folder, std::uint64_t capacity);

Client& client();

/// Set when a read finds that the object is no longer the version that was opened.
using ChangeFlag = std::shared_ptr<std::atomic<bool>>;

/// Opens this version of the object without sending a request. If the object is replaced or
/// removed, reading throws Fault::changed.
std::shared_ptr<const StampedSource> open(const Object& object, ChangeFlag has_changed);

/// Opens an object that is named by its content, without sending a request. Reads fetch just the
/// ranges that they need. `stamp` tells a repaired copy from the one before. If the object is
/// missing or of another size, reading throws Fault::damaged_file.
std::shared_ptr<const StampedSource> open_unchanging(const Location& location,
                                                     const FileStamp& stamp);

// The traffic and the cache's statistics are zero while no bucket has been used.
Traffic traffic();
CacheUse cache_use();

}  // namespace platen::s3
