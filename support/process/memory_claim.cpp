#include "support/process/memory_claim.hpp"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <utility>

#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/process/memory_room.hpp"

namespace platen {
namespace {

using Clock = std::chrono::steady_clock;

/// Tiles and ordinary pages of text stay below it, and so are spared the measuring.
constexpr std::uint64_t least_counted = std::uint64_t{16} << 20;
constexpr std::chrono::seconds longest_wait{30};
constexpr std::chrono::milliseconds between_checkpoints{100};
constexpr std::int64_t seconds_to_retry = 5;

thread_local std::uint64_t claimed_by_thread = 0;
thread_local ReplyMemory* current_reply = nullptr;

void require_within(const MemoryRoom& spare, std::uint64_t bytes, std::string_view purpose) {
  if (bytes <= spare.bytes) return;
  fail(Fault::bad_request,
       "{} takes about {} MB of memory, and the server can spare {} MB within {}.", purpose,
       (bytes >> 20) + 1, spare.bytes >> 20, spare.limit);
}

/// The claims of the whole process. Thread-safe.
class Claims {
 public:
  void enforce(std::uint64_t kept_back) { kept_back_ = kept_back; }

  /// How much of it is counted: all or nothing.
  [[nodiscard]] std::uint64_t counted(std::uint64_t bytes) const {
    return kept_back_ && bytes >= least_counted ? bytes : 0;
  }

  void check(std::uint64_t bytes, std::string_view purpose) {
    const std::scoped_lock lock(mutex_);
    require_within(spare(), bytes, purpose);
  }

  void take(std::uint64_t bytes, std::string_view purpose) {
    if (bytes == 0) return;
    const Clock::time_point deadline = Clock::now() + longest_wait;
    std::unique_lock lock(mutex_);
    for (;;) {
      const MemoryRoom all = spare();
      require_within(all, claimed_by_thread + bytes, purpose);
      if (claimed_ + bytes <= all.bytes) break;
      // If all the other holders wait too, none would ever give anything back.
      if (claimed_ == claimed_by_waiters_ + claimed_by_thread || Clock::now() > deadline) {
        throw Error(Fault::busy, "The server is busy: other large replies take its memory.",
                    seconds_to_retry);
      }
      claimed_by_waiters_ += claimed_by_thread;
      {
        const Lane::SlotLoan loan;
        released_.wait_for(lock, between_checkpoints);
      }
      claimed_by_waiters_ -= claimed_by_thread;
      lock.unlock();
      Lane::checkpoint();
      lock.lock();
    }
    claimed_ += bytes;
    claimed_by_thread += bytes;
  }

  void give_back(std::uint64_t bytes) {
    if (bytes == 0) return;
    const std::scoped_lock lock(mutex_);
    claimed_ -= bytes;
    claimed_by_thread -= bytes;
    released_.notify_all();
  }

 private:
  /// What all claims together may have. Nobody knows how much of a claim is in use at a moment, so
  /// the room is measured only while there is none.
  MemoryRoom spare() {
    if (claimed_ == 0) {
      spare_ = own_memory_room();
      spare_.bytes -= std::min(kept_back_.value_or(0), spare_.bytes / 2);
    }
    return spare_;
  }

  std::optional<std::uint64_t> kept_back_;
  std::mutex mutex_;
  std::condition_variable released_;
  MemoryRoom spare_;
  std::uint64_t claimed_ = 0;
  std::uint64_t claimed_by_waiters_ = 0;
};

Claims& claims() {
  static Claims only;
  return only;
}

}  // namespace

void enforce_memory_claims(std::uint64_t kept_back) {
  claims().enforce(kept_back);
}

void require_affordable(std::uint64_t bytes, std::string_view purpose) {
  if (claims().counted(bytes) > 0) claims().check(bytes, purpose);
}

MemoryClaim::MemoryClaim(std::uint64_t bytes, std::string_view purpose, Taker taker)
    : bytes_(claims().counted(bytes)) {
  if (bytes_ > 0 && taker == Taker::helper_process) {
    // Under a limit for each process, a helper takes nothing from this one.
    if (const MemoryRoom room = helper_memory_room(); !room.is_shared) {
      require_within(room, std::exchange(bytes_, 0), purpose);
    }
  }
  claims().take(bytes_, purpose);
}

MemoryClaim::~MemoryClaim() {
  claims().give_back(bytes_);
}

ReplyMemory::ReplyMemory() : outer_(std::exchange(current_reply, this)) {}

ReplyMemory::~ReplyMemory() {
  for (const auto& [purpose, bytes] : claims_) claims().give_back(bytes);
  current_reply = outer_;
}

void ReplyMemory::claim(std::uint64_t bytes, std::string_view purpose) {
  bytes = claims().counted(bytes);
  if (current_reply == nullptr || (bytes == 0 && current_reply->claims_.empty())) return;
  std::uint64_t& held = current_reply->claims_[std::string(purpose)];
  if (bytes > held) {
    claims().take(bytes - held, purpose);
  } else {
    claims().give_back(held - bytes);
  }
  held = bytes;
}

}  // namespace platen
