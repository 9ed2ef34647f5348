#pragma once

#include <filesystem>
#include <memory>

#include "support/concurrency/lru_cache.hpp"
#include "support/s3/client.hpp"

// The process's way to its buckets: one client, and one cache on the disk. Neither is made until
// a bucket is used.
namespace platen::s3 {

/// Call both before there are threads.
void configure(const Settings::S3& settings);
void place_cache(const std::filesystem::path& folder, std::uint64_t capacity);

Client& client();

/// Set when a read finds that the object is no longer the version that was opened.
using ChangeFlag = std::shared_ptr<std::atomic<bool>>;

/// Opens this version of the object without any request. If it is replaced or removed, reading
/// throws Fault::changed.
std::shared_ptr<const StampedSource> open(const Object& object, ChangeFlag has_changed);

/// Likewise one that is named by its content, and is read in just the ranges that are needed.
/// `stamp` tells a repaired copy from the one before. If it is missing or of another size, reading
/// throws Fault::bad_master.
std::shared_ptr<const StampedSource> open_unchanging(const Location& location,
                                                     const FileStamp& stamp);

// Both are zero while no bucket has been used.
Traffic traffic();
CacheUse cache_use();

}  // namespace platen::s3
