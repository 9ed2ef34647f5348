#include "store/cluster/replica.hpp"

#include <thread>

#include "store/cluster/lease.hpp"
#include "support/concurrency/lane.hpp"
#include "support/hash.hpp"

namespace platen::store::cluster {
namespace {

constexpr const char* lost =
    "NATS has lost changes that this node has: found the cluster anew with platen cluster init";
/// A server looks twice a second, so in a longer gap NATS has answered otherwise, or not at all.
constexpr Moment longest_gap_in_a_lack = 2 * one_second;

std::string mark_of(const nats::Stream::Message& message) {
  return sha256_hex(message.bytes).substr(0, 16);
}

}  // namespace

void Replica::fail_for_lack(const std::string& verdict) {
  checked_session_ = 0;
  const std::scoped_lock lock(lack_mutex_);
  const Moment now = uptime();
  if (!lack_ || now - lack_->last_seen > longest_gap_in_a_lack) lack_ = Lack{now};
  lack_->last_seen = now;
  if (now - lack_->first_seen >= link_->lease_time()) throw Error(Fault::conflict, verdict);
  fail(Fault::busy, "NATS lacks changes that it has had, perhaps only while it recovers");
}

void Replica::require_same_history() {
  const std::uint64_t session = link_->changes().connection().sessions();
  if (session == checked_session_) return;
  const Membership own = catalogue_->membership();
  const auto message = own.position == 0 ? std::nullopt : link_->changes().at(own.position);
  if (message && mark_of(*message) != own.mark) throw Error(Fault::conflict, lost);
  checked_session_ = session;
}

void Replica::apply_until(std::uint64_t last, const ClusterIdentity& identity) {
  while (catalogue_->membership().position < last) {
    Lane::checkpoint();
    const std::scoped_lock lock(applying_);
    const std::uint64_t next = catalogue_->membership().position + 1;
    if (next > last) return;
    const auto message = link_->changes().at(next);
    if (!message) {
      fail_for_lack(fmt::format(
          "the stream no longer has change {}: restart this node, and it takes a snapshot", next));
    }
    require_same_history();
    catalogue_->apply_in_turn(next, mark_of(*message), link_->change_in(*message, identity));
  }
}

ClusterIdentity Replica::catch_up() {
  const Membership own = catalogue_->membership();
  const auto stream = link_->changes().facts();
  ClusterIdentity identity = stream ? ClusterIdentity::of(*stream) : ClusterIdentity{};
  if (stream && identity.id != own.cluster)
    fail(Fault::conflict, "the cluster has been founded anew: give this node a new state folder");
  if (!stream || stream->last < own.position) fail_for_lack(lost);
  require_same_history();
  apply_until(stream->last, identity);
  if (!has_own_format_)
    has_own_format_ =
        std::max(identity.format, catalogue_->membership().format) == catalogue_format;
  return identity;
}

Moment Replica::note_listeners(bool has_any) {
  const std::uint64_t session = link_->changes().connection().sessions();
  const std::scoped_lock lock(silence_mutex_);
  if (has_any) {
    silence_.reset();
    return 0;
  }
  if (!silence_ || silence_->session != session) silence_ = Silence{session, uptime()};
  return uptime() - silence_->since;
}

void Replica::require_no_older_servers() {
  // After NATS has been restarted, an older server takes a moment to listen again.
  const Moment long_enough = std::min(link_->lease_time(), 5 * one_second);
  while (!has_own_format_) {
    const bool has_listeners = link_->has_listeners();
    if (note_listeners(has_listeners) >= long_enough) return;
    if (!has_listeners) std::this_thread::sleep_for(std::chrono::milliseconds(250));
    catch_up();  // Perhaps another node has just begun the new format, and listens.
    if (has_listeners && !has_own_format_)
      fail(Fault::busy,
           "the cluster is being upgraded, and a server of the older release still runs");
  }
}

void Replica::prepare_to_submit() {
  try {
    catch_up();
  } catch (const Error& error) {
    fail(Fault::busy, "Nothing can be changed just now: {}.", error.what());
  }
}

std::uint64_t Replica::submit(const Change& change) {
  std::optional<ChangeResult> receipt;
  bool is_sent = false;
  try {
    const ClusterIdentity identity = catch_up();
    require_no_older_servers();
    link_->require_room();
    is_sent = true;
    const std::uint64_t number = link_->publish(change);
    apply_until(number, identity);
    receipt = catalogue_->receipt(number);
    if (!receipt) fail(Fault::busy, "too many others have followed it");
  } catch (const Error& error) {
    fail(
        Fault::busy, "{}: {}.",
        is_sent ? "It is not known whether the change was made" : "Nothing can be changed just now",
        error.what());
  }
  if (receipt->refusal) throw Error(*receipt->refusal, receipt->cause);
  return receipt->outcome;
}

std::shared_ptr<void> Replica::lock_pack(const std::string& book_id) {
  // Books share 256 leases, so that their notes stay few.
  auto held = std::make_shared<HeldLease>(*link_, "pack." + sha256_hex(book_id).substr(0, 2));
  catch_up();
  return held;
}

}  // namespace platen::store::cluster
