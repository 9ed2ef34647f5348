#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>

#include "support/time.hpp"

namespace platen {

/// An interruptible sleep, for background threads that repeat some work until they are stopped.
class Pacer {
 public:
  /// Sleeps for `longest`, or until `wake` or `stop` is called. Returns false once stopped.
  bool pause(Moment longest) {
    std::unique_lock lock(mutex_);
    if (!is_stopping_) woken_.wait_for(lock, std::chrono::milliseconds(longest));
    return !is_stopping_;
  }

  /// Sleeps for `time`, or until `stop` is called, and ignores `wake`. Returns false once stopped.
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
