#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

// Large work says how much memory it will take before it takes any, since C libraries abort when
// an allocation fails and a cgroup kills the process. In all functions here, `purpose` is the
// subject of the refusal's sentence, such as "This image".
namespace platen {

/// Turns the checking of claims on: until then every claim is granted. `kept_back` bytes, but at
/// most half of the available memory, are left for the caches and for work that is too small to be
/// counted. Call it before any claim.
void enforce_memory_claims(std::uint64_t kept_back);

/// Throws Fault::bad_request if a claim of this size could not be granted even alone. Never waits.
void require_affordable(std::uint64_t bytes, std::string_view purpose);

/// Memory that is set aside for the calling thread, for as long as the claim lasts.
class MemoryClaim {
 public:
  enum class Taker { this_process, helper_process };

  /// Waits for other claims to end if too little is free. Throws Fault::bad_request if the claim
  /// could not be granted even alone, and Fault::busy if the wait times out or would deadlock.
  MemoryClaim(std::uint64_t bytes, std::string_view purpose, Taker taker = Taker::this_process);
  ~MemoryClaim();
  MemoryClaim(const MemoryClaim&) = delete;
  MemoryClaim& operator=(const MemoryClaim&) = delete;

 private:
  std::uint64_t bytes_ = 0;
};

/// A scope that holds the memory claims made on this thread while a reply is prepared. Code that
/// learns a size calls `claim`, and the claim then lasts until the scope ends, so it covers all
/// that is built afterwards.
class ReplyMemory {
 public:
  ReplyMemory();
  ~ReplyMemory();
  ReplyMemory(const ReplyMemory&) = delete;
  ReplyMemory& operator=(const ReplyMemory&) = delete;

  /// Replaces the claim for this purpose. Does nothing if the thread has no ReplyMemory. Throws as
  /// the constructor of MemoryClaim does.
  static void claim(std::uint64_t bytes, std::string_view purpose);

 private:
  ReplyMemory* outer_;
  std::map<std::string, std::uint64_t, std::less<>> claims_;
};

}  // namespace platen
