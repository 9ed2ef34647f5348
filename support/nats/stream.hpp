#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "support/nats/connection.hpp"

namespace platen::nats {

/// A JetStream stream on disk, which has the subjects NAME.TOPIC. Thread-safe.
class Stream {
 public:
  enum class Keeps { everything, latest_of_topic, until_done };

  struct Facts {
    std::string description;
    std::uint64_t first = 0;  ///< The numbers of messages, which count from 1.
    std::uint64_t last = 0;
  };

  struct Message {
    std::uint64_t number = 0;
    std::string topic;
    std::string bytes;
  };

  /// In bytes, of one replica.
  struct Space {
    std::int64_t used = 0;
    std::int64_t limit = 0;
  };

  /// `size_limit` is in bytes, and counts when the stream is made. With 0 it gets none, unless the
  /// account demands one. A stream that does not keep everything takes only a part of the limit.
  Stream(Connection& connection, std::string name, std::int64_t size_limit)
      : connection_(&connection), name_(std::move(name)), size_limit_(size_limit) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Connection& connection() const { return *connection_; }

  /// Nothing if there is no such stream.
  [[nodiscard]] std::optional<Facts> facts() const;
  /// Nothing if neither the stream nor its account is known to have a limit.
  [[nodiscard]] std::optional<Space> space() const;
  /// Does nothing if it exists, whatever its description and size. When it is full, it refuses new
  /// messages. Throws Fault::bad_setting if the account demands a size, and suggests none.
  void create(Keeps keeps, std::int64_t replicas, const std::string& description = "") const;

  /// Returns its number once the stream has it. Sent again within two minutes under the same `id`,
  /// it is stored only once.
  [[nodiscard]] std::uint64_t append(const std::string& topic, std::string_view bytes,
                                     const std::string& id) const;
  /// Nothing, and no effect, unless `latest` is the number of the topic's latest message, or 0 if
  /// it has none.
  [[nodiscard]] std::optional<std::uint64_t> append_after(const std::string& topic,
                                                          std::string_view bytes,
                                                          std::uint64_t latest) const;

  [[nodiscard]] std::optional<Message> at(std::uint64_t number) const;
  [[nodiscard]] std::optional<Message> latest_of(const std::string& topic) const;

  void remove_before(std::uint64_t number) const;
  void remove_topic(const std::string& topic) const;
  /// Deletes the stream with its messages and consumers. Does nothing if there is none.
  void destroy() const;

 private:
  [[nodiscard]] std::string subject_of(const std::string& topic) const {
    return name_ + '.' + topic;
  }

  Connection* connection_;
  std::string name_;
  std::int64_t size_limit_;
};

}  // namespace platen::nats
