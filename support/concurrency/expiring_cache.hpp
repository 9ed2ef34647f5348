#pragma once

#include <memory>
#include <string>

#include "support/concurrency/once_cache.hpp"
#include "support/time.hpp"

namespace platen {

/// A thread-safe cache in which each value has its own lifetime. An expired value is made again
/// only once, however many threads ask for it meanwhile.
template <class Value>
class ExpiringCache {
 public:
  struct Made {
    Value value;
    Moment lasts = 0;
    std::size_t cost = 1;
  };

  explicit ExpiringCache(std::size_t capacity) : kept_(capacity) {}

  /// Calls `make` if the value is missing, expired or outdated. `make` gets a pointer to the
  /// previous value, or null, and returns a Made.
  template <class Make, class Test = bool (*)(const Value&)>
  std::shared_ptr<const Value> get(
      const std::string& key, const Make& make,
      Test is_outdated = [](const Value&) { return false; }) {
    const auto holds = [&](const auto& entry) {
      return entry && uptime() < entry->expiry && !is_outdated(entry->value);
    };
    auto entry = kept_.find(key);
    if (!holds(entry)) {
      entry = in_flight_.get(key, [&]() -> typename OnceCache<const Entry>::Made {
        const auto before = kept_.find(key);
        if (holds(before)) return {before};
        Made made = make(before ? &before->value : nullptr);
        auto fresh =
            std::make_shared<const Entry>(Entry{std::move(made.value), uptime() + made.lasts});
        kept_.insert(key, fresh, made.cost);
        return {std::move(fresh)};
      });
    }
    return {entry, &entry->value};
  }

 private:
  struct Entry {
    Value value;
    Moment expiry;
  };

  LruCache<const Entry> kept_;
  OnceCache<const Entry> in_flight_{0};
};

}  // namespace platen
