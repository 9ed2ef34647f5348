#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>

namespace platen {

/// A thread-safe queue of limited length, for handing items from producers to consumers. `put`
/// waits while the queue is full, and `take` waits while it is empty.
template <class Item>
class BoundedQueue {
 public:
  explicit BoundedQueue(std::size_t most) : most_(most) {}

  /// The item is dropped if the queue is closed.
  void put(Item item) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return items_.size() < most_ || is_closed_; });
    if (!is_closed_) items_.push_back(std::move(item));
    changed_.notify_all();
  }

  /// Returns nothing once the queue is closed and empty.
  std::optional<Item> take() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return !items_.empty() || is_closed_; });
    if (items_.empty()) return std::nullopt;
    std::optional<Item> item = std::move(items_.front());
    items_.pop_front();
    changed_.notify_all();
    return item;
  }

  void close() {
    const std::scoped_lock lock(mutex_);
    is_closed_ = true;
    changed_.notify_all();
  }

 private:
  const std::size_t most_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Item> items_;
  bool is_closed_ = false;
};

}  // namespace platen
