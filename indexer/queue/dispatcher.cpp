#include "indexer/queue/dispatcher.hpp"

#include "store/encoding/encoding.hpp"
#include "store/jobs/tables.hpp"
#include "support/log.hpp"

namespace platen::indexer {
namespace {

constexpr std::uint64_t least_waiting = 4;
constexpr Moment between_checks = 5 * one_second;
constexpr Moment patience_for_workers = 30 * one_second;

/// The queue takes one message on a topic, so a node that takes over offers nothing twice.
std::string topic_of(const store::Task& task) {
  return fmt::format("{}.{}.{}", task.key.job, task.key.number, task.attempts);
}

}  // namespace

bool Dispatcher::is_settled(Offer& offer) {
  const store::Task& offered = offer.claim.task;
  const auto has_moved_on = [&] {
    context_->catalogue->decide_pending_changes();
    const auto task = context_->catalogue->read(
        [&](const store::Snapshot& now) { return store::find_task(now, offered.key); });
    if (task && task->state == store::TaskState::cancelled)
      work_queue_->withdraw(topic_of(offered));
    return !task || task->state != store::TaskState::queued || task->attempts != offered.attempts;
  };
  if (has_moved_on()) return true;
  if (uptime() - offer.checked_at < between_checks) return false;
  offer.checked_at = uptime();
  if (work_queue_->has(topic_of(offered))) return false;
  // A worker reports before it finishes a message. So without a report, its file is away.
  context_->replica->catch_up();
  if (!has_moved_on()) queue_->postpone(offer.claim.job.id);
  return true;
}

bool Dispatcher::offer_more() {
  if (!queue_->has_work()) return false;
  const auto [waiting, taken, idle_takers] = work_queue_->load();
  if (taken + idle_takers > 0 || unmanned_since_ == 0) {
    unmanned_since_ = uptime();
  } else if (uptime() - unmanned_since_ > patience_for_workers) {
    log::warning("tasks are waiting, but no platen worker is running");
    unmanned_since_ = uptime() + one_hour;
  }
  bool has_offered = false;
  const std::uint64_t wanted = std::max(least_waiting, 2 * (taken + idle_takers));
  for (std::uint64_t count = waiting; count < wanted;) {
    auto claim = queue_->claim(StepScope::page);
    if (!claim) break;
    const auto assignment = queue_->assign(*claim);
    if (!assignment) continue;
    claim->task = assignment->task;
    if (work_queue_->offer(topic_of(claim->task), store::encode(*assignment))) ++count;
    offers_.push_back({std::move(*claim), uptime()});
    has_offered = true;
  }
  return has_offered;
}

bool Dispatcher::dispatch() {
  // After any failure too, since NATS may have lost the queue.
  if (!std::exchange(is_prepared_, false)) context_->replica->link().prepare_tasks();
  // Results may have come in while no node was scanning.
  context_->catalogue->decide_pending_changes();
  bool has_settled_any = false;
  for (auto offer = offers_.begin(); offer != offers_.end();) {
    if (!is_settled(*offer)) {
      ++offer;
      continue;
    }
    runner_->note_ended_elsewhere(offer->claim);
    offer = offers_.erase(offer);
    has_settled_any = true;
  }
  const bool has_offered = offer_more();
  is_prepared_ = true;
  return has_offered || has_settled_any;
}

}  // namespace platen::indexer
