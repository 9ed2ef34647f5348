#pragma once

#include <future>
#include <mutex>
#include <string>
#include <unordered_map>

#include "support/concurrency/lane.hpp"
#include "support/concurrency/lru_cache.hpp"

namespace platen {

/// A cache that makes a missing value once, however many threads ask for it meanwhile. A failure
/// reaches all who waited, and is not kept.
template <class Value>
class OnceCache {
 public:
  using Pointer = std::shared_ptr<Value>;
  struct Made {
    Pointer value;
    std::size_t cost = 0;
  };

  explicit OnceCache(std::size_t capacity) : kept_(capacity) {}

  [[nodiscard]] std::size_t capacity() const { return kept_.capacity(); }
  Pointer find(std::string_view key) { return kept_.find(key); }
  void erase(std::string_view key) { kept_.erase(key); }
  template <class Test>
  std::size_t erase_if(const Test& is_unwanted) {
    return kept_.erase_if(is_unwanted);
  }
  CacheUse use() { return kept_.use(); }

  /// `make` returns a Made, and runs on the calling thread.
  template <class Make>
  Pointer get(const std::string& key, const Make& make) {
    std::unique_lock lock(mutex_);
    if (Pointer kept = kept_.find(key)) return kept;
    if (const auto found = in_flight_.find(key); found != in_flight_.end()) {
      const std::shared_future<Pointer> flight = found->second;
      lock.unlock();
      const Lane::SlotLoan loan;
      return flight.get();
    }
    std::promise<Pointer> promise;
    const std::shared_future<Pointer> flight = promise.get_future().share();
    in_flight_.emplace(key, flight);
    lock.unlock();

    try {
      const Made made = make();
      kept_.insert(key, made.value, made.cost);
      promise.set_value(made.value);
    } catch (...) {
      promise.set_exception(std::current_exception());
    }
    lock.lock();
    in_flight_.erase(key);
    return flight.get();
  }

 private:
  LruCache<Value> kept_;
  std::mutex mutex_;
  std::unordered_map<std::string, std::shared_future<Pointer>> in_flight_;
};

}  // namespace platen
