#pragma once

#include <memory>
#include <optional>
#include <string>

#include "support/nats/stream.hpp"

namespace platen::nats {

/// Gives each message to one taker, and to another if that one falls silent. Thread-safe.
class WorkQueue {
 public:
  struct Load {
    std::uint64_t waiting = 0;
    std::uint64_t taken = 0;
    std::uint64_t idle_takers = 0;
  };

  struct Delivery {
    std::string bytes;
    std::string id;           ///< The same each time that this message is delivered.
    std::string receipt;      ///< Where to answer.
    std::uint64_t count = 1;  ///< Of its deliveries, with this one.
  };

  /// For one thread.
  class Taker {
   public:
    explicit Taker(const WorkQueue& queue) : queue_(&queue) {}
    std::optional<Delivery> take(Moment longest_wait);

   private:
    const WorkQueue* queue_;
    std::shared_ptr<Subscription> subscription_;
  };

  /// `size_limit` is as for a Stream.
  WorkQueue(Connection& connection, std::string name, std::int64_t size_limit)
      : stream_(connection, std::move(name), size_limit) {}

  /// Makes it if it is missing. A taker may be silent for `patience`.
  void prepare(std::int64_t replicas, Moment patience) const;
  [[nodiscard]] Load load() const;

  /// False if the queue still has a message on this topic.
  [[nodiscard]] bool offer(const std::string& topic, std::string_view bytes) const {
    return stream_.append_after(topic, bytes, 0).has_value();
  }
  [[nodiscard]] bool has(const std::string& topic) const {
    return stream_.latest_of(topic).has_value();
  }
  void withdraw(const std::string& topic) const { stream_.remove_topic(topic); }

  // A taker's answers. They may go over another connection than the delivery came by.
  void keep(const Delivery& delivery) const { answer(delivery, "+WPI"); }
  void finish(const Delivery& delivery) const { answer(delivery, "+ACK"); }
  void give_back(const Delivery& delivery) const { answer(delivery, "-NAK"); }

 private:
  void answer(const Delivery& delivery, const std::string& word) const;

  Stream stream_;
};

}  // namespace platen::nats
