#include "store/cluster/joining.hpp"

#include <thread>

#include "store/books/tallies.hpp"
#include "store/cluster/snapshots.hpp"
#include "store/packs/files.hpp"
#include "support/hash.hpp"
#include "support/io/named_lock.hpp"
#include "support/log.hpp"

namespace platen::store::cluster {
namespace {

using Keeps = nats::Stream::Keeps;

/// The first node's secrets become everybody's. So does the new one of a member whose file has been
/// removed, which is how a secret is changed.
void share_secrets(const Link& link, const StateFolder& state, bool is_member) {
  link.notes().create(Keeps::latest_of_topic, link.settings().replicas);
  for (const std::filesystem::path& file : {state.token(), state.secret()}) {
    const bool is_new = is_member && !FileStamp::of(file);
    const std::string own = state.kept_secret(file);
    if (is_new) std::ignore = link.notes().append(file.filename(), own, random_hex(32));
    std::ignore = link.notes().append_after(file.filename(), own, 0);
    const auto shared = link.notes().latest_of(file.filename());
    if (shared && shared->bytes != own) write_atomically(file, shared->bytes + '\n', 0600);
  }
}

nats::Stream::Facts create_stream(const Link& link, const ClusterIdentity& identity) {
  link.changes().create(Keeps::everything, link.settings().replicas, identity.text());
  const auto stream = link.changes().facts();
  if (!stream) fail(Fault::busy, "NATS has not made the stream of changes");
  return *stream;
}

nats::Stream::Facts found_empty(const Link& link, const StateFolder& state) {
  // The packs of a cluster whose stream is lost would be swept away by an empty one.
  const bool is_taken = !files::folders_in(state.packs()).empty();
  if (const auto stream = link.changes().facts()) return *stream;
  if (is_taken) {
    fail(
        Fault::conflict,
        "{} holds packs, but NATS has no cluster named {}: found it with platen cluster init, from "
        "the state folder that they belong to",
        state.bucket(), link.settings().name);
  }
  return create_stream(link, {random_hex(16), true, state.bucket()});
}

/// False if there is none.
bool load_latest_snapshot(const StateFolder& state, const ClusterIdentity& identity) {
  for (auto positions = snapshots_of(identity); !positions.empty(); positions.pop_back()) {
    const std::uint64_t position = positions.back();
    try {
      load_snapshot(state, identity, position);
      log::info(fmt::format("this node starts from the snapshot at change {}", position));
      return true;
    } catch (const Error& error) {
      if (error.fault() != Fault::damaged_file || positions.size() == 1) throw;
      log::warning(fmt::format("{}; the snapshot before is tried", error.what()));
    }
  }
  return false;
}

void join_stream(const Link& link, const StateFolder& state, const Membership& own) {
  auto stream = link.changes().facts();
  if (!stream && !own.cluster.empty()) return;  // Its replica reports that.
  if (!stream) stream = found_empty(link, state);
  const ClusterIdentity identity = ClusterIdentity::of(*stream);
  if (!own.cluster.empty() && own.cluster != identity.id) return;
  if (identity.bucket != state.bucket())
    fail(Fault::bad_setting, "packs.bucket must be {}, as on the cluster's other nodes",
         identity.bucket);
  // This file keeps single machines away from the packs.
  if (own.cluster.empty()) files::write(identity.folder() / "name", link.settings().name + '\n');
  share_secrets(link, state, !own.cluster.empty());
  if (!own.cluster.empty() && stream->first <= own.position + 1) return;

  const auto alone = NamedLock::try_take(state.locks(), use_lock_name);
  if (!alone) fail(Fault::conflict, "{} needs a snapshot, but is in use", state.root().string());
  if (load_latest_snapshot(state, identity)) return;
  if (!identity.began_empty || stream->first > 1)
    fail(Fault::system, "the cluster's snapshots are missing from {}", identity.folder().string());
  Catalogue(state.catalogue()).set_cluster(identity.id);
}

}  // namespace

void join(const Link& link, const StateFolder& state) {
  if (state.bucket().empty())
    fail(Fault::bad_setting, "packs.bucket must be set, since a cluster keeps its packs there");
  const Membership own = [&] {
    const Catalogue catalogue(state.catalogue());
    Membership membership = catalogue.membership();
    if (membership.cluster.empty() && catalogue.read([](const Snapshot& now) {
          return tally_of(now, library_tally).revision > 0;
        })) {
      fail(Fault::bad_setting,
           "{} is a single machine's state: found the cluster from it with platen cluster init, or "
           "give this node a new state folder",
           state.root().string());
    }
    return membership;
  }();
  // A new node may have been started at the same time as NATS.
  for (const Moment deadline = uptime() + (2 * link.lease_time());;) {
    try {
      join_stream(link, state, own);
      return;
    } catch (const Error& error) {
      if (error.fault() == Fault::busy && !own.cluster.empty()) return;
      if (error.fault() != Fault::busy || uptime() > deadline) throw;
      std::this_thread::sleep_for(std::chrono::milliseconds(500));
    }
  }
}

void require_unfounded(const Link& link) {
  if (link.changes().facts()) {
    fail(Fault::conflict,
         "NATS already has a cluster named {}, and nothing is overwritten: choose another "
         "cluster.name",
         link.settings().name);
  }
}

void create_cluster_from(const Link& link, const StateFolder& state, Catalogue& catalogue) {
  const ClusterIdentity identity{random_hex(16), false, state.bucket()};
  SearchIndex search(catalogue, state);
  store_snapshot(catalogue, search, state, identity);
  share_secrets(link, state, false);
  if (ClusterIdentity::of(create_stream(link, identity)).id != identity.id) require_unfounded(link);
  catalogue.set_cluster(identity.id);
}

}  // namespace platen::store::cluster
