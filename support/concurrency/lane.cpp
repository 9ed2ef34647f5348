#include "support/concurrency/lane.hpp"

#include <algorithm>
#include <exception>
#include <memory>
#include <system_error>
#include <tuple>

#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include "support/error.hpp"

namespace platen {
namespace {

/// A stack counts in full against a limit on the process's data, and a server has a hundred
/// threads.
#ifdef PLATEN_SANITIZED
constexpr std::size_t stack_bytes = std::size_t{8} << 20;
#else
constexpr std::size_t stack_bytes = std::size_t{1} << 20;
#endif
/// A client with less than this part of a full queue is still let in.
constexpr std::size_t shares_of_queue = 8;

thread_local Lane* current_lane = nullptr;
thread_local const Lane::Requester* current_requester = nullptr;
thread_local bool slot_is_lent = false;

/// The steps of one parallel_for. Helpers may start late and outlive the call; they then find no
/// step left, and never touch `step`.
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
    start_threads();
  } catch (...) {
    stop();
    throw;
  }
}

void Lane::start_threads() {
  const std::size_t count = options_.slots + options_.spare_threads + options_.reserved_slots;
  threads_.reserve(count);
  const auto run = [](void* lane) noexcept -> void* {
    static_cast<Lane*>(lane)->work();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  int error = pthread_attr_setstacksize(&attributes, stack_bytes);
  while (error == 0 && threads_.size() < count) {
    pthread_t thread{};
    error = pthread_create(&thread, &attributes, run, this);
    if (error == 0) threads_.push_back(thread);
  }
  pthread_attr_destroy(&attributes);
  if (error != 0) {
    fail(Fault::system, "cannot start the threads for {}: {}", options_.name,
         std::generic_category().message(error));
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
  resumable_.notify_all();
  for (const pthread_t thread : threads_) pthread_join(thread, nullptr);
  threads_.clear();
}

void Lane::submit(std::size_t memory, std::function<void()> job) {
  submit(memory, {}, std::move(job));
}

void Lane::submit(std::size_t memory, Requester requester, std::function<void()> job) {
  const std::scoped_lock lock(mutex_);
  require_place_for(requester.client);
  enqueue({memory, std::move(requester), std::move(job)});
  dispatch();
}

void Lane::require_place_for(const std::string& client) {
  if (waiting_ < options_.queue_limit) return;
  const auto known = clients_.find(client);
  const std::size_t own = known == clients_.end() ? 0 : known->second.waiting.size();
  const bool has_its_share = own * shares_of_queue >= options_.queue_limit;
  if (!has_its_share && waiting_ < 2 * options_.queue_limit) return;
  ++refused_;
  if (has_its_share && own < waiting_)
    fail(Fault::too_many, "Your address has too many requests in the queue for {}.", options_.name);
  fail(Fault::busy, "The server is busy: the queue for {} is full.", options_.name);
}

void Lane::enqueue(Job job) {
  const auto [entry, is_new] = clients_.try_emplace(job.requester.client);
  if (is_new) entry->second.turn = ++turns_;
  entry->second.waiting.push_back(std::move(job));
  ++waiting_;
}

Lane::Load Lane::load() {
  const std::scoped_lock lock(mutex_);
  return {options_.name, waiting_, started_, refused_};
}

bool Lane::has_room_for(std::size_t bytes) const {
  return memory_used_ + bytes <= options_.memory_budget;
}

Lane::Clients::iterator Lane::next_client() {
  if (waiting_ == 0 || computing_ >= options_.slots + options_.reserved_slots ||
      (is_turn_of_paused_ && resumptions_ < pauses_)) {
    return clients_.end();
  }
  const auto next = std::ranges::min_element(clients_, {}, [](const auto& entry) {
    return std::tuple(entry.second.waiting.empty(), entry.second.started, entry.second.turn);
  });
  const Client& client = next->second;
  const std::size_t slots = options_.slots + (client.started == 0 ? options_.reserved_slots : 0);
  const bool fits = computing_ < slots && started_ < slots + options_.spare_threads &&
                    (started_ == 0 || has_room_for(client.waiting.front().memory));
  return fits ? next : clients_.end();
}

void Lane::dispatch() {
  if (can_start()) startable_.notify_one();
  if (resumptions_ < pauses_) resumable_.notify_all();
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
    const auto entry = next_client();
    Client& client = entry->second;
    Job job = std::move(client.waiting.front());
    client.waiting.pop_front();
    ++client.started;
    client.turn = ++turns_;
    is_turn_of_paused_ = true;
    --waiting_;
    ++started_;
    ++computing_;
    memory_used_ += job.memory;
    dispatch();

    lock.unlock();
    current_requester = &job.requester;
    job.run();
    current_requester = nullptr;
    // What they hold is freed outside the lock.
    job.run = nullptr;
    job.requester.checkpoint = nullptr;
    lock.lock();

    if (--client.started == 0 && client.waiting.empty()) clients_.erase(entry);
    --started_;
    --computing_;
    memory_used_ -= job.memory;
    memory_freed_.notify_all();
    if (resumptions_ < pauses_) resumable_.notify_all();
  }
}

void Lane::offer_help(std::size_t most, const std::function<void()>& job) {
  // The helpers are cancelled by what cancels this job, and by nothing else.
  const Requester requester{current_requester->client,
                            slot_is_lent ? nullptr : current_requester->checkpoint};
  const std::scoped_lock lock(mutex_);
  for (; most > 0 && computing_ + waiting_ < options_.slots; --most) enqueue({0, requester, job});
  dispatch();
}

void Lane::parallel_for(std::size_t count, const std::function<void(std::size_t)>& step) {
  const auto steps = std::make_shared<SharedSteps>();
  steps->count = count;
  steps->step = &step;
  if (current_requester != nullptr && count > 1) {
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
  if (current_requester != nullptr && current_requester->checkpoint && !slot_is_lent)
    current_requester->checkpoint();
}

bool Lane::is_cancelled() noexcept {
  try {
    checkpoint();
    return false;
  } catch (...) {
    return true;
  }
}

void Lane::give_way() {
  if (current_lane != nullptr && !slot_is_lent) {
    Lane& lane = *current_lane;
    std::unique_lock lock(lane.mutex_);
    const std::uint64_t pause = lane.pauses_++;
    --lane.computing_;
    lane.dispatch();
    lane.resumable_.wait(lock, [&] {
      return lane.stopping_ || (pause == lane.resumptions_ &&
                                lane.computing_ < lane.options_.slots && !lane.can_start());
    });
    ++lane.resumptions_;
    ++lane.computing_;
    lane.is_turn_of_paused_ = false;
    lane.dispatch();
  }
  checkpoint();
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
