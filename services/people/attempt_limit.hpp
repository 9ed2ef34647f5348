#pragma once

#include <mutex>
#include <string>

#include "support/concurrency/lru_cache.hpp"
#include "support/time.hpp"

namespace platen::services {

/// Counts failed attempts by a key, such as a name or an address, to limit guessing. Thread-safe.
class AttemptLimit {
 public:
  /// `most` attempts may fail within `span`. Then no more are allowed until it has passed.
  AttemptLimit(std::int64_t most, Moment span) : most_(most), span_(span), counts_(100'000) {}

  /// Counts an attempt as failed. Returns 0 if it may go ahead, or else the seconds to wait.
  std::int64_t begin(const std::string& key) {
    const std::scoped_lock lock(mutex_);
    auto count = counts_.find(key);
    if (!count || count->ends <= now()) {
      count = std::make_shared<Count>(Count{now() + span_});
      counts_.insert(key, count, 1);
    }
    if (count->failed >= most_) return ((count->ends - now()) / one_second) + 1;
    ++count->failed;
    return 0;
  }

  /// 0 if an attempt may go ahead.
  std::int64_t seconds_to_wait(const std::string& key) {
    const std::scoped_lock lock(mutex_);
    const auto count = counts_.find(key);
    const bool is_spent = count && count->ends > now() && count->failed >= most_;
    return is_spent ? ((count->ends - now()) / one_second) + 1 : 0;
  }

  /// The attempt that `begin` counted has succeeded.
  void take_back(const std::string& key) {
    const std::scoped_lock lock(mutex_);
    if (const auto count = counts_.find(key); count && count->failed > 0) --count->failed;
  }

 private:
  struct Count {
    Moment ends = 0;
    std::int64_t failed = 0;
  };

  std::int64_t most_;
  Moment span_;
  std::mutex mutex_;
  LruCache<Count> counts_;
};

}  // namespace platen::services
