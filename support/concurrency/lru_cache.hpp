#pragma once

#include <cstddef>
#include <cstdint>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <unordered_map>

namespace platen {

/// A cache's statistics.
struct CacheUse {
  std::uint64_t hits = 0;
  std::uint64_t additions = 0;  ///< Values that had to be made.
  std::size_t cost = 0;         ///< The total cost of what is kept now.
};

/// A thread-safe cache that keeps values up to a total cost and drops the least recently used. The
/// newest value stays even if it alone exceeds the capacity, unless the capacity is 0.
template <class Value>
class LruCache {
 public:
  using Pointer = std::shared_ptr<Value>;

  explicit LruCache(std::size_t capacity) : capacity_(capacity) {}

  [[nodiscard]] std::size_t capacity() const { return capacity_; }

  Pointer find(std::string_view key) {
    const std::scoped_lock lock(mutex_);
    const auto found = index_.find(key);
    if (found == index_.end()) return nullptr;
    ++use_.hits;
    entries_.splice(entries_.begin(), entries_, found->second);
    return found->second->value;
  }

  void insert(std::string key, Pointer value, std::size_t cost) {
    if (capacity_ == 0) return;
    Entries dropped;  // Destroyed after the lock is released.
    const std::scoped_lock lock(mutex_);
    drop(key, dropped);
    entries_.push_front({std::move(key), std::move(value), cost});
    index_.emplace(entries_.front().key, entries_.begin());
    ++use_.additions;
    use_.cost += cost;
    while (use_.cost > capacity_ && entries_.size() > 1) drop(entries_.back().key, dropped);
  }

  void erase(std::string_view key) {
    Entries dropped;
    const std::scoped_lock lock(mutex_);
    drop(key, dropped);
  }

  /// Calls `is_unwanted` with each key and value, under the cache's lock and the most recently used
  /// first. Returns how many entries were erased.
  template <class Test>
  std::size_t erase_if(const Test& is_unwanted) {
    Entries dropped;
    const std::scoped_lock lock(mutex_);
    for (auto next = entries_.begin(); next != entries_.end();) {
      const Entry& entry = *next++;
      if (is_unwanted(std::string_view(entry.key), *entry.value)) drop(entry.key, dropped);
    }
    return dropped.size();
  }

  CacheUse use() {
    const std::scoped_lock lock(mutex_);
    return use_;
  }

 private:
  struct Entry {
    std::string key;
    Pointer value;
    std::size_t cost;
  };
  using Entries = std::list<Entry>;

  void drop(std::string_view key, Entries& dropped) {
    const auto found = index_.find(key);
    if (found == index_.end()) return;
    use_.cost -= found->second->cost;
    dropped.splice(dropped.end(), entries_, found->second);
    index_.erase(found);
  }

  const std::size_t capacity_;
  std::mutex mutex_;
  Entries entries_;  ///< Most recently used first.
  std::unordered_map<std::string_view, typename Entries::iterator> index_;
  CacheUse use_;
};

}  // namespace platen
