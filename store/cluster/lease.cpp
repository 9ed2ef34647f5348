#include "store/cluster/lease.hpp"

#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/log.hpp"

namespace platen::store::cluster {

Lease::Lease(const Link& link, std::string topic)
    : link_(&link), topic_(std::move(topic)), own_name_(random_hex(16)), seen_at_(uptime()) {}

Lease::~Lease() {
  try {
    if (uptime() < held_until_) std::ignore = link_->notes().append_after(topic_, "", latest_);
  } catch (const std::exception& error) {
    log::debug(error.what());
  }
}

bool Lease::try_to_hold() {
  const auto note = link_->notes().latest_of(topic_).value_or(nats::Stream::Message{});
  if (std::exchange(latest_, note.number) != note.number) seen_at_ = uptime();
  if (note.bytes != own_name_) {
    held_until_ = 0;
    if (!note.bytes.empty() && uptime() - seen_at_ < link_->lease_time()) return false;
  }
  const Moment start = uptime();
  const auto written = link_->notes().append_after(topic_, own_name_, latest_);
  latest_ = written.value_or(latest_);
  // The holder stops well before anybody may take over.
  held_until_ = written ? start + (link_->lease_time() * 2 / 3) : 0;
  return uptime() < held_until_;
}

bool Lease::hold() {
  try {
    return try_to_hold();
  } catch (const Error& error) {
    log::debug(error.what());
    seen_at_ = uptime();  // The holder may have been as unable to write.
  }
  return uptime() < held_until_;
}

HeldLease::HeldLease(const Link& link, std::string topic) : lease_(link, std::move(topic)) {
  while (!lease_.try_to_hold()) {
    Lane::checkpoint();
    pacer_.rest(50);
  }
  renewing_ = std::jthread([this, interval = link.lease_time() / 6] {
    while (pacer_.rest(interval)) lease_.hold();
  });
}

}  // namespace platen::store::cluster
