#pragma once

#include <cstdint>

#include "support/nats/connection.hpp"

namespace platen::nats {

/// What the user's account allows its streams on disk, in bytes of one replica. 0 is no limit.
struct AccountLimits {
  std::int64_t storage = 0;  ///< For all streams together.
  std::int64_t storage_used = 0;
  std::int64_t stream_size = 0;

  /// For streams with that many replicas, since an account may have limits for each number.
  static AccountLimits of(Connection& connection, std::int64_t replicas);
};

/// Of two limits, where 0 is none.
constexpr std::int64_t stricter_limit(std::int64_t a, std::int64_t b) {
  return a == 0 || (b != 0 && b < a) ? b : a;
}

}  // namespace platen::nats
