#pragma once

#include <cstddef>
#include <string_view>

namespace platen {

/// The users that hold file descriptors for longer than a request. Each value is the user's share
/// of the descriptor limit, in 32nds. The rest is for work under way. The cache of a bucket's
/// ranges has a quarter, and pages and masters from a bucket hold no descriptors of their own.
enum class DescriptorShare {
  connections = 16,
  pages = 4,
  masters = 2,
  scratch_files = 1,  ///< For each of two caches: unpacked masters, and large replies.
};

/// How many descriptors a share amounts to: at least 1.
std::size_t most_descriptors(DescriptorShare share);

/// Drops the least recently used entries that hold a descriptor, until the cache is within its
/// share.
template <class Cache, class Test>
void keep_within(DescriptorShare share, Cache& cache, const Test& holds_descriptor) {
  std::size_t seen = 0;
  const std::size_t most = most_descriptors(share);
  cache.erase_if([&](std::string_view, const auto& value) {
    return holds_descriptor(value) && ++seen > most;
  });
}

/// Keeps a cache within its share, if every entry holds one descriptor and costs 1.
template <class Cache>
void keep_within(DescriptorShare share, Cache& cache) {
  if (cache.use().cost > most_descriptors(share))
    keep_within(share, cache, [](const auto&) { return true; });
}

}  // namespace platen
