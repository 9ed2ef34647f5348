#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include <pthread.h>

namespace platen {

/// A thread pool with its own queue and memory budget, so that work in one lane never queues behind
/// work in another. A slot is the right to compute: a job that only waits can lend its slot to
/// another. Clients take turns: the next job to start is the oldest job of the client that has the
/// fewest under way.
///
/// The static members, SlotLoan and Reservation act on the lane of the calling thread. Outside a
/// lane they do nothing, so code that uses them also runs alone.
class Lane {
 public:
  struct Options {
    std::string name;
    std::size_t slots = 1;          ///< Jobs that compute at once.
    std::size_t spare_threads = 0;  ///< For jobs that start in a lent slot.
    std::size_t queue_limit = 1024;
    std::size_t memory_budget = SIZE_MAX;
    bool low_priority = false;
    /// Further slots for clients with no job under way, so that one client cannot take them all.
    std::size_t reserved_slots = 0;
  };

  /// The client for whom a job is done, and the means of learning that it has left.
  struct Requester {
    std::string client;
    /// Throws on every call once nobody wants the job's result. Any thread may call it.
    std::function<void()> checkpoint;
  };

  /// How busy a lane is, in numbers of jobs.
  struct Load {
    std::string_view name;
    std::size_t waiting = 0;
    std::size_t running = 0;
    std::uint64_t refused = 0;  ///< Since the lane was made.
  };

  explicit Lane(Options options);
  ~Lane();
  Lane(const Lane&) = delete;
  Lane& operator=(const Lane&) = delete;

  /// Queues a job, which must not throw. The job starts when a slot and `memory` bytes are free,
  /// and runs alone if it needs more than the whole budget. Throws Fault::busy if the queue is
  /// full.
  void submit(std::size_t memory, std::function<void()> job);
  /// Queues a job for a client. A full queue may grow to twice its limit for clients that hold less
  /// than an eighth of the limit. A client that holds more gets Fault::too_many, or Fault::busy if
  /// all the waiting jobs are its own.
  void submit(std::size_t memory, Requester requester, std::function<void()> job);

  Load load();

  /// Starts no more jobs, and waits for the running ones, which end at their next checkpoint.
  void stop();

  /// Calls `step(0)` to `step(count - 1)` in parallel, on this thread and in any idle slots, and
  /// waits for them. Rethrows the first failure.
  static void parallel_for(std::size_t count, const std::function<void(std::size_t)>& step);

  /// Throws Fault::busy if the lane is stopping, or if the requester no longer wants the job. This
  /// is how a job is cancelled, so every long loop should call it.
  static void checkpoint();
  /// Whether `checkpoint` would throw.
  static bool is_cancelled() noexcept;

  /// Pauses a long job while other jobs have a turn, and then calls `checkpoint`. The job must hold
  /// no lock and no Reservation.
  static void give_way();

  static bool is_low_priority();

  /// Lends the calling job's slot to the next job in the queue, for the lifetime of this object.
  /// Use it while waiting for other work. Other jobs may depend on that work too, so during the
  /// loan the caller is cancelled only if the lane stops.
  class SlotLoan {
   public:
    SlotLoan();
    ~SlotLoan();
    SlotLoan(const SlotLoan&) = delete;
    SlotLoan& operator=(const SlotLoan&) = delete;

   private:
    Lane* lane_;
  };

  /// Takes a decoder's working memory from the lane's budget, and waits if there is too little.
  /// Only the job that does the decoding knows that it needs the memory, so `submit` cannot count
  /// it. Reservations must not nest.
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
    Requester requester;
    std::function<void()> run;
  };
  struct Client {
    std::deque<Job> waiting;
    std::size_t started = 0;
    std::uint64_t turn = 0;  ///< When the client arrived, or last had a job started.
  };
  using Clients = std::map<std::string, Client>;

  void start_threads();
  void work();
  void offer_help(std::size_t most, const std::function<void()>& job);
  // These six need the mutex held.
  void require_place_for(const std::string& client);
  void enqueue(Job job);
  [[nodiscard]] bool has_room_for(std::size_t bytes) const;
  /// The end of `clients_` if no job can start now.
  [[nodiscard]] Clients::iterator next_client();
  [[nodiscard]] bool can_start() { return next_client() != clients_.end(); }
  void dispatch();

  const Options options_;
  std::mutex mutex_;
  std::condition_variable startable_;
  std::condition_variable resumable_;
  std::condition_variable memory_freed_;
  Clients clients_;  ///< The clients with a job that waits or is under way.
  std::vector<pthread_t> threads_;
  std::uint64_t turns_ = 0;
  /// Counts the pauses that `give_way` has begun. They end in the order in which they began.
  std::uint64_t pauses_ = 0;
  std::uint64_t resumptions_ = 0;
  bool is_turn_of_paused_ = false;  ///< New and paused jobs alternate, so that neither starve.
  std::size_t waiting_ = 0;
  std::size_t started_ = 0;    ///< Jobs on a thread.
  std::size_t computing_ = 0;  ///< Started jobs that have neither paused nor lent their slot.
  std::size_t reservations_ = 0;
  std::size_t memory_used_ = 0;
  std::uint64_t refused_ = 0;
  std::atomic<bool> stopping_ = false;
};

/// The cores that this process may run on.
std::size_t available_cores();

}  // namespace platen
