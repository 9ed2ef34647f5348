#include "indexer/cluster/leadership.hpp"

#include "store/books/tallies.hpp"
#include "store/cluster/lease.hpp"
#include "store/cluster/replica.hpp"
#include "store/cluster/snapshots.hpp"
#include "support/log.hpp"

namespace platen::indexer {
namespace {

namespace cluster = store::cluster;

constexpr Moment rest_after_failed_snapshot = 60 * one_second;
constexpr Moment second_look = 100;

}  // namespace

Leadership::Leadership(Context context)
    : context_(std::move(context)), threads_({.name = "leadership", .slots = 2, .queue_limit = 2}) {
  const ActiveSteps trial(context_.settings);
}

Leadership::~Leadership() {
  pacer_.stop();
  threads_.stop();
}

void Leadership::start() {
  threads_.submit(0, [this] { contend(); });
  threads_.submit(0, [this] {
    while (pacer_.rest(one_second)) {
      try {
        store_snapshot_if_due();
      } catch (const std::exception& error) {
        if (pacer_.is_stopping()) return;
        log::warning(fmt::format("no snapshot can be stored: {}", error.what()));
        pacer_.rest(rest_after_failed_snapshot);
      }
    }
  });
}

bool Leadership::with_indexer(const std::function<void(Indexer&)>& use) const {
  const std::scoped_lock lock(mutex_);
  if (indexer_) use(*indexer_);
  return indexer_ != nullptr;
}

void Leadership::set_indexer(std::unique_ptr<Indexer> indexer) {
  log::info(indexer ? "this node scans the library" : "this node no longer scans the library");
  if (indexer) indexer->follow();
  std::unique_lock lock(mutex_);
  indexer_.swap(indexer);
  lock.unlock();  // The one before takes a while to stop.
}

bool Leadership::is_fit() const {
  try {
    context_.replica->catch_up();
    context_.replica->require_no_older_servers();
    return true;
  } catch (const std::exception& error) {
    return is_transient(error) && indexer_ != nullptr;  // Its lease may outlast that.
  }
}

void Leadership::contend() {
  const cluster::Link& link = context_.replica->link();
  cluster::Lease lease(link, "scanner");
  int turns_held = 0;
  do {
    turns_held = is_fit() && lease.hold() ? std::min(turns_held + 1, 2) : 0;
    try {
      // Only at the second, since replicated NATS may let two nodes take it at the same moment.
      if ((turns_held == 2) != (indexer_ != nullptr))
        set_indexer(indexer_ ? nullptr : std::make_unique<Indexer>(context_));
    } catch (const std::exception& error) {
      log::error(error.what());
    }
  } while (
      pacer_.rest(turns_held == 1 ? second_look : std::min(link.lease_time() / 6, one_second)));
  if (indexer_) set_indexer(nullptr);
}

void Leadership::store_snapshot_if_due() {
  if (!with_indexer([](Indexer&) {})) {
    last_snapshot_.reset();
    return;
  }
  // A snapshot costs as much as the catalogue is large, so they grow rarer with it.
  const std::int64_t pages = context_.catalogue->read(
      [](const store::Snapshot& now) { return store::tally_of(now, store::library_tally).pages; });
  cluster::Link& link = context_.replica->link();
  // Only a snapshot makes room in a stream that has a size limit.
  const std::uint64_t interval =
      link.is_fuller_than(0.5) ? 1
                               : std::max(context_.settings.cluster.snapshot_changes, pages / 10);
  const auto is_due = [&] {
    return context_.catalogue->membership().position >= last_snapshot_.value_or(0) + interval;
  };
  if (!is_due() && !link.is_fuller_than(cluster::nearly_full)) return;
  const cluster::ClusterIdentity identity = context_.replica->catch_up();
  const std::vector<std::uint64_t> positions = cluster::snapshots_of(identity);
  last_snapshot_ = positions.empty() ? 0 : positions.back();
  if (!is_due()) {
    cluster::trim_history(link, identity);  // Whoever stored the last one may not have come to it.
    return;
  }
  last_snapshot_ =
      cluster::store_snapshot(*context_.catalogue, *context_.search, context_.state, identity);
  cluster::trim_history(link, identity);
  log::info(fmt::format("a snapshot at change {} is in the bucket", *last_snapshot_));
}

}  // namespace platen::indexer
