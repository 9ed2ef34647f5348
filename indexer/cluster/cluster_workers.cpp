#include "indexer/cluster/cluster_workers.hpp"

#include "indexer/queue/carry_out.hpp"
#include "store/encoding/encoding.hpp"
#include "support/log.hpp"

namespace platen::indexer {
namespace {

constexpr Moment longest_wait = one_second;
constexpr Moment worker_patience = 30 * one_second;
/// Before a machine that has failed takes another task. Others get this one sooner.
constexpr Moment rest_after_failure = 2 * one_second;
/// Then the fault is hardly that of one machine. The task leaves the queue, which it would block,
/// and is offered again after the next scan.
constexpr std::uint64_t most_deliveries = 3;

}  // namespace

ClusterWorkers::ClusterWorkers(Settings settings, std::filesystem::path state, std::string library)
    : settings_(std::move(settings)),
      state_(std::move(state)),
      library_(std::move(library)),
      size_(workers_for(settings_)),
      link_(settings_.cluster),
      threads_({.name = "workers", .slots = size_ + 1, .queue_limit = size_ + 1}) {
  for (std::size_t i = 0; i < size_; ++i) threads_.submit(0, [this] { work(); });
  threads_.submit(0, [this] { keep_deliveries(); });
}

ClusterWorkers::~ClusterWorkers() {
  pacer_.stop();
  threads_.stop();
}

void ClusterWorkers::note_obstacle(const std::string& cause) {
  const std::scoped_lock lock(mutex_);
  if (pacer_.is_stopping() || std::exchange(obstacle_, cause) == cause) return;
  if (cause.empty()) {
    log::info("work goes on");
  } else {
    log::warning("work is held up: " + cause);
  }
}

void ClusterWorkers::carry_out_and_report(const Delivery& delivery, std::optional<Worker>& worker) {
  const auto assignment = store::decode<Assignment>(delivery.bytes);
  WorkerSetup setup = WorkerSetup::of(settings_, library_.empty() ? assignment.library : library_,
                                      store::StateFolder(state_, assignment.packs));
  setup.follow_outside_links = assignment.follow_outside_links;
  setup.cache_bytes = (settings_.s3.cache_mb << 20) / static_cast<std::int64_t>(size_);
  if (!worker || worker->setup() != setup) worker.emplace(std::move(setup));
  std::optional<Attempt> attempt;
  try {
    attempt = attempt_task(assignment, *worker);
  } catch (const Error& error) {
    fail(error.fault(), "{}: {}", name_of_subject(assignment), error.what());
  }
  // A result outlasts an outage of NATS, or the work would be done again.
  while (attempt) {
    try {
      link_.publish(attempt->change, delivery.id);
      attempt.reset();
      ++tasks_done_;
    } catch (const Error& error) {
      note_obstacle(error.what());
      if (!pacer_.rest(longest_wait)) throw;
    }
  }
  link_.tasks().finish(delivery);
}

void ClusterWorkers::work() {
  nats::WorkQueue::Taker taker(link_.tasks());
  std::optional<Worker> worker;
  for (Moment last_task = 0; !pacer_.is_stopping();) {
    std::list<Delivery>::iterator entry;
    std::optional<Delivery> delivery;
    bool has_failed = false;
    try {
      delivery = taker.take(longest_wait);
      if (delivery) {
        std::unique_lock lock(mutex_);
        entry = under_way_.insert(under_way_.end(), *delivery);
        lock.unlock();
        carry_out_and_report(*delivery, worker);
        last_task = uptime();
        note_obstacle("");
      }
    } catch (const std::exception& error) {
      note_obstacle(error.what());
      has_failed = true;
    }
    if (delivery) release(entry, has_failed);
    if (has_failed) pacer_.rest(delivery ? rest_after_failure : longest_wait / 2);
    if (uptime() - last_task > worker_patience) worker.reset();
  }
}

void ClusterWorkers::release(std::list<Delivery>::iterator entry, bool gives_back) {
  std::unique_lock lock(mutex_);
  const Delivery delivery = std::move(*entry);
  under_way_.erase(entry);
  lock.unlock();
  try {
    if (!gives_back) return;
    if (pacer_.is_stopping() || delivery.count < most_deliveries) {
      link_.tasks().give_back(delivery);
    } else {
      link_.tasks().finish(delivery);
    }
  } catch (const Error& error) {
    log::debug(fmt::format("a task is left to expire: {}", error.what()));
  }
}

void ClusterWorkers::keep_deliveries() {
  while (pacer_.rest(link_.lease_time() / 4)) {
    std::unique_lock lock(mutex_);
    const std::list<Delivery> deliveries = under_way_;
    lock.unlock();
    try {
      for (const Delivery& delivery : deliveries) link_.tasks().keep(delivery);
    } catch (const Error& error) {
      note_obstacle(error.what());
    }
  }
}

}  // namespace platen::indexer
