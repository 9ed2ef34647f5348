#pragma once

#include <memory>
#include <string>

#include <nats/nats.h>

#include "support/nats/credentials.hpp"

// The library's own objects. Only this folder sees them.
namespace platen::nats {

/// Destroys what a call has put into `&pointer`.
template <class Type, void (*Destroy)(Type*)>
struct Owned {
  Owned() = default;
  ~Owned() { Destroy(pointer); }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;

  Type* operator->() const { return pointer; }
  Type* pointer = nullptr;
};

using OwnedMessage = Owned<natsMsg, natsMsg_Destroy>;

struct Session {
  Credentials credentials;
  Owned<natsConnection, natsConnection_Destroy> connection;
  Owned<jsCtx, jsCtx_Destroy> jetstream;
};

struct Subscription {
  std::shared_ptr<Session> session;
  Owned<natsSubscription, natsSubscription_Destroy> handle;
};

constexpr std::int64_t reply_timeout_ms = 3000;
constexpr std::int64_t nanoseconds_a_millisecond = 1'000'000;
/// The library leaves a code at 0 unless JetStream refuses, but has no name for that.
constexpr auto no_refusal = static_cast<jsErrCode>(0);

/// Throws Fault::busy unless all went well. `code` is JetStream's own, if it has refused.
void check(natsStatus status, jsErrCode code = no_refusal);

inline std::string bytes_of(const natsMsg* message) {
  const int length = natsMsg_GetDataLength(message);
  return length == 0 ? "" : std::string(natsMsg_GetData(message), length);
}

}  // namespace platen::nats
