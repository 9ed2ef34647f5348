#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace platen {

/// A queue of jobs with its own threads, slots and memory budget, so that work in one lane never
/// queues behind work in another. Jobs start in order.
///
/// The static members and the guards act on the lane of the calling thread. Outside a lane they do
/// nothing, so code that uses them also runs alone.
class Lane {
 public:
  struct Options {
    std::string name;
    std::size_t slots = 1;          ///< Jobs that compute at once.
    std::size_t spare_threads = 0;  ///< For jobs that start in a lent slot.
    std::size_t queue_limit = 1024;
    std::size_t memory_budget = SIZE_MAX;
    bool low_priority = false;
  };

  struct Load {
    std::string_view name;
    std::size_t waiting = 0;
    std::size_t running = 0;
    std::uint64_t refused = 0;  ///< Ever.
  };

  explicit Lane(Options options);
  ~Lane();
  Lane(const Lane&) = delete;
  Lane& operator=(const Lane&) = delete;

  /// Queues a job that must not throw. It starts when a slot and `memory` are free; one larger than
  /// the whole budget runs alone. Throws Fault::busy if the queue is full.
  void submit(std::size_t memory, std::function<void()> job);

  Load load();

  /// Starts no more jobs, and waits for the running ones, which end at their next checkpoint.
  void stop();

  /// Calls `step(0)` to `step(count - 1)` here and in any idle slots. Rethrows the first failure.
  static void share_out(std::size_t count, const std::function<void(std::size_t)>& step);

  /// Throws Fault::busy if the lane is stopping.
  static void checkpoint();

  static bool is_low_priority();

  /// Lends the job's slot to the next in the queue, while this one waits for other work.
  class SlotLoan {
   public:
    SlotLoan();
    ~SlotLoan();
    SlotLoan(const SlotLoan&) = delete;
    SlotLoan& operator=(const SlotLoan&) = delete;

   private:
    Lane* lane_;
  };

  /// Takes a decoder's working memory from the budget. Only the job that does the decoding knows
  /// that it needs it, so it cannot be part of the admission. Reservations must not nest.
  class Reservation {
   public:
    explicit Reservation(std::size_t bytes);
    ~Reservation();
    Reservation(const Reservation&) = delete;
    Reservation& operator=(const Reservation&) = delete;

   private:
    Lane* lane_;
    std::size_t bytes_;
  };

 private:
  struct Job {
    std::size_t memory;
    std::function<void()> run;
  };

  void work();
  void offer_help(std::size_t most, const std::function<void()>& job);
  // These three need the mutex held.
  [[nodiscard]] bool has_room_for(std::size_t bytes) const;
  [[nodiscard]] bool can_start() const;
  void dispatch();

  const Options options_;
  std::mutex mutex_;
  std::condition_variable startable_;
  std::condition_variable memory_freed_;
  std::deque<Job> queue_;
  std::vector<std::thread> threads_;
  std::size_t started_ = 0;    ///< Jobs on a thread.
  std::size_t computing_ = 0;  ///< Those of them that have not lent their slot.
  std::size_t reservations_ = 0;
  std::size_t memory_used_ = 0;
  std::uint64_t refused_ = 0;
  std::atomic<bool> stopping_ = false;
};

/// The cores that this process may run on.
std::size_t available_cores();

}  // namespace platen
