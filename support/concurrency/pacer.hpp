#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>

#include "support/time.hpp"

namespace platen {

/// The pauses of threads that do something again and again, until they are told to stop.
class Pacer {
 public:
  /// Ends early on `wake` and `stop`. Returns whether to go on.
  bool pause(Moment longest) {
    std::unique_lock lock(mutex_);
    if (!is_stopping_) woken_.wait_for(lock, std::chrono::milliseconds(longest));
    return !is_stopping_;
  }

  /// The same, but only `stop` ends it early.
  bool rest(Moment time) {
    std::unique_lock lock(mutex_);
    return !woken_.wait_for(lock, std::chrono::milliseconds(time), [&] { return is_stopping(); });
  }

  void wake() { woken_.notify_all(); }

  void stop() {
    const std::scoped_lock lock(mutex_);
    is_stopping_ = true;
    woken_.notify_all();
  }

  [[nodiscard]] bool is_stopping() const { return is_stopping_; }

 private:
  std::mutex mutex_;
  std::condition_variable woken_;
  std::atomic<bool> is_stopping_ = false;
};

}  // namespace platen
