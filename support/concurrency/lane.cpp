#include "support/concurrency/lane.hpp"

#include <algorithm>
#include <exception>
#include <memory>

#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include "support/error.hpp"

namespace platen {
namespace {

thread_local Lane* current_lane = nullptr;
thread_local bool slot_is_lent = false;

/// The steps of one share_out. Helpers may start late and outlive the call; they then find no step
/// left, and never touch `step`.
struct SharedSteps {
  std::size_t count = 0;
  const std::function<void(std::size_t)>* step = nullptr;
  std::mutex mutex;
  std::condition_variable finished;
  std::size_t next = 0;
  std::size_t running = 0;
  std::exception_ptr failure;

  void take_steps() {
    std::unique_lock lock(mutex);
    while (next < count && !failure) {
      const std::size_t index = next++;
      ++running;
      lock.unlock();
      std::exception_ptr thrown;
      try {
        (*step)(index);
      } catch (...) {
        thrown = std::current_exception();
      }
      lock.lock();
      if (!failure) failure = std::move(thrown);
      if (--running == 0) finished.notify_all();
    }
  }
};

}  // namespace

Lane::Lane(Options options) : options_(std::move(options)) {
  // All are started here, because a thread inherits the priority of the one that starts it.
  try {
    while (threads_.size() < options_.slots + options_.spare_threads) {
      threads_.emplace_back(&Lane::work, this);
    }
  } catch (...) {
    stop();
    throw;
  }
}

Lane::~Lane() {
  stop();
}

void Lane::stop() {
  {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
  }
  startable_.notify_all();
  for (std::thread& thread : threads_) thread.join();
  threads_.clear();
}

void Lane::submit(std::size_t memory, std::function<void()> job) {
  const std::scoped_lock lock(mutex_);
  if (queue_.size() >= options_.queue_limit) {
    ++refused_;
    fail(Fault::busy, "The server is busy: the queue for {} is full.", options_.name);
  }
  queue_.push_back({memory, std::move(job)});
  dispatch();
}

Lane::Load Lane::load() {
  const std::scoped_lock lock(mutex_);
  return {options_.name, queue_.size(), started_, refused_};
}

bool Lane::has_room_for(std::size_t bytes) const {
  return memory_used_ + bytes <= options_.memory_budget;
}

bool Lane::can_start() const {
  return !queue_.empty() && computing_ < options_.slots &&
         (started_ == 0 || has_room_for(queue_.front().memory));
}

void Lane::dispatch() {
  if (can_start()) startable_.notify_one();
}

void Lane::work() {
  current_lane = this;
  pthread_setname_np(pthread_self(), options_.name.substr(0, 15).c_str());
  // On Linux the nice value belongs to the thread.
  if (options_.low_priority) setpriority(PRIO_PROCESS, gettid(), getpriority(PRIO_PROCESS, 0) + 15);

  std::unique_lock lock(mutex_);
  for (;;) {
    startable_.wait(lock, [this] { return stopping_ || can_start(); });
    if (stopping_) return;
    Job job = std::move(queue_.front());
    queue_.pop_front();
    ++started_;
    ++computing_;
    memory_used_ += job.memory;
    dispatch();

    lock.unlock();
    job.run();
    job.run = nullptr;
    lock.lock();

    --started_;
    --computing_;
    memory_used_ -= job.memory;
    memory_freed_.notify_all();
  }
}

void Lane::offer_help(std::size_t most, const std::function<void()>& job) {
  const std::scoped_lock lock(mutex_);
  for (; most > 0 && computing_ + queue_.size() < options_.slots; --most) {
    queue_.push_back({0, job});
  }
  dispatch();
}

void Lane::share_out(std::size_t count, const std::function<void(std::size_t)>& step) {
  const auto steps = std::make_shared<SharedSteps>();
  steps->count = count;
  steps->step = &step;
  if (current_lane != nullptr && count > 1) {
    current_lane->offer_help(count - 1, [steps] { steps->take_steps(); });
  }
  steps->take_steps();

  std::unique_lock lock(steps->mutex);
  if (steps->running > 0) {
    const SlotLoan loan;
    steps->finished.wait(lock, [&] { return steps->running == 0; });
  }
  if (steps->failure) std::rethrow_exception(steps->failure);
}

void Lane::checkpoint() {
  if (current_lane != nullptr && current_lane->stopping_) {
    fail(Fault::busy, "The server is stopping.");
  }
}

bool Lane::is_low_priority() {
  return current_lane != nullptr && current_lane->options_.low_priority;
}

Lane::SlotLoan::SlotLoan() : lane_(slot_is_lent ? nullptr : current_lane) {
  if (lane_ == nullptr) return;
  slot_is_lent = true;
  const std::scoped_lock lock(lane_->mutex_);
  --lane_->computing_;
  lane_->dispatch();
}

Lane::SlotLoan::~SlotLoan() {
  if (lane_ == nullptr) return;
  slot_is_lent = false;
  // A job that resumes is nearly done, so it goes on at once, even if all slots are taken.
  const std::scoped_lock lock(lane_->mutex_);
  ++lane_->computing_;
}

Lane::Reservation::Reservation(std::size_t bytes) : lane_(current_lane), bytes_(bytes) {
  if (lane_ == nullptr) return;
  // A large one counts as three quarters: that keeps out other large ones, but not small jobs.
  bytes_ = std::min(bytes_, lane_->options_.memory_budget / 4 * 3);
  std::unique_lock lock(lane_->mutex_);
  // One reservation is always granted, or admitted jobs could wait for each other for good.
  lane_->memory_freed_.wait(
      lock, [this] { return lane_->reservations_ == 0 || lane_->has_room_for(bytes_); });
  ++lane_->reservations_;
  lane_->memory_used_ += bytes_;
}

Lane::Reservation::~Reservation() {
  if (lane_ == nullptr) return;
  const std::scoped_lock lock(lane_->mutex_);
  --lane_->reservations_;
  lane_->memory_used_ -= bytes_;
  lane_->memory_freed_.notify_all();
  lane_->dispatch();
}

std::size_t available_cores() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace platen
