#include "support/nats/account.hpp"

#include <algorithm>
#include <span>

#include <fmt/core.h>

#include "support/nats/handles.hpp"

namespace platen::nats {
namespace {

/// NATS writes -1 for no limit.
AccountLimits limits_in(const jsAccountLimits& limits, std::uint64_t used, std::int64_t replicas) {
  return {std::max<std::int64_t>(limits.MaxStore, 0), static_cast<std::int64_t>(used) / replicas,
          std::max<std::int64_t>(limits.StoreMaxStreamBytes, 0)};
}

}  // namespace

AccountLimits AccountLimits::of(Connection& connection, std::int64_t replicas) {
  replicas = std::max<std::int64_t>(replicas, 1);
  Owned<jsAccountInfo, jsAccountInfo_Destroy> account;
  jsErrCode code = no_refusal;
  const natsStatus status =
      js_GetAccountInfo(&account.pointer, connection.session()->jetstream.pointer, nullptr, &code);
  check(status, code);
  for (const jsTier* tier : std::span(account->Tiers, account->TiersLen)) {
    if (tier->Name == fmt::format("R{}", replicas))
      return limits_in(tier->Limits, tier->Store, replicas);
  }
  AccountLimits limits = limits_in(account->Limits, account->Store, replicas);
  limits.storage /= replicas;  // Unlike a tier's, it has to hold every replica.
  return limits;
}

}  // namespace platen::nats
