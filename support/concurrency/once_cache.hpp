#pragma once

#include <chrono>
#include <future>
#include <mutex>
#include <optional>
#include <string>
#include <unordered_map>

#include "support/concurrency/lane.hpp"
#include "support/concurrency/lru_cache.hpp"

namespace platen {

/// A thread-safe cache that makes a missing value once, however many threads ask for it meanwhile.
/// A failure reaches all the waiting threads, and is not cached. If the Lane job that makes a value
/// is cancelled, a waiting thread makes the value instead.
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

  /// Returns the cached value, or calls `make` on this thread. `make` returns a Made.
  template <class Make>
  Pointer get(const std::string& key, const Make& make) {
    std::unique_lock lock(mutex_);
    for (;;) {
      if (Pointer kept = kept_.find(key)) return kept;
      const auto found = in_flight_.find(key);
      if (found == in_flight_.end()) break;
      const Flight flight = found->second;
      lock.unlock();
      while (!has_ended_soon(flight)) Lane::checkpoint();
      if (const std::optional<Pointer>& made = flight.get()) return *made;
      lock.lock();
    }
    std::promise<std::optional<Pointer>> promise;
    in_flight_.emplace(key, promise.get_future().share());
    lock.unlock();
    const auto end_flight = [&] {
      const std::scoped_lock ending(mutex_);
      in_flight_.erase(key);
    };

    Made made;
    try {
      made = make();
      kept_.insert(key, made.value, made.cost);
    } catch (...) {
      end_flight();
      if (Lane::is_cancelled()) {
        promise.set_value(std::nullopt);
      } else {
        promise.set_exception(std::current_exception());
      }
      throw;
    }
    end_flight();
    promise.set_value(made.value);
    return made.value;
  }

 private:
  /// A value that is being made. The result is empty if the job that made it was cancelled.
  using Flight = std::shared_future<std::optional<Pointer>>;

  static bool has_ended_soon(const Flight& flight) {
    const Lane::SlotLoan loan;
    return flight.wait_for(std::chrono::milliseconds(100)) == std::future_status::ready;
  }

  LruCache<Value> kept_;
  std::mutex mutex_;
  std::unordered_map<std::string, Flight> in_flight_;
};

}  // namespace platen
