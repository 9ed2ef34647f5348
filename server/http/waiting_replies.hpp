#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "server/http/message.hpp"

namespace platen::server {

/// Caps the scratch space that replies hold while their clients read them. One client may hold half
/// of it. A reply that is larger than either limit is sent alone. Thread-safe.
class WaitingReplies {
 public:
  explicit WaitingReplies(std::uint64_t capacity) : capacity_(capacity) {}

  /// The response counts until the result is dropped; replies that share a file count once. Throws
  /// Fault::too_many if the client has its half, and Fault::busy if the space is used up.
  std::shared_ptr<void> admit(const Exchange& exchange, const Response& response);

 private:
  struct File {
    std::string client;  ///< The first that asked for it.
    std::size_t replies = 0;
  };

  void require_room(const std::string& client, std::uint64_t bytes) const;
  void release(const Spool& spool);

  const std::uint64_t capacity_;
  std::mutex mutex_;
  std::map<const Spool*, File> files_;
};

}  // namespace platen::server
