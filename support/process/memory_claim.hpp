#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

// Large work says how much memory it will take before it takes any, since C libraries abort when
// an allocation fails and a cgroup kills the process. In all functions here, `purpose` is the
// subject of the refusal's sentence, such as "This image".
namespace platen {

/// Until this is called, every claim is granted. `kept_back` is for the caches and for work that is
/// too small to be counted; no more than half of the room is kept back. Call it before any claim.
void enforce_memory_claims(std::uint64_t kept_back);

/// Throws Fault::bad_request if a claim of this size could not be granted even alone. Never waits.
void require_affordable(std::uint64_t bytes, std::string_view purpose);

/// Memory that is set aside for the calling thread, for as long as the claim lasts.
class MemoryClaim {
 public:
  enum class Taker { this_process, helper_process };

  /// Waits for other claims to end if it must. Throws as `require_affordable`, or Fault::busy if
  /// the waiting is in vain.
  MemoryClaim(std::uint64_t bytes, std::string_view purpose, Taker taker = Taker::this_process);
  ~MemoryClaim();
  MemoryClaim(const MemoryClaim&) = delete;
  MemoryClaim& operator=(const MemoryClaim&) = delete;

 private:
  std::uint64_t bytes_ = 0;
};

/// Holds the claims that are made on this thread while a reply is prepared, so that the code which
/// learns a size can claim for all that is built from it afterwards.
class ReplyMemory {
 public:
  ReplyMemory();
  ~ReplyMemory();
  ReplyMemory(const ReplyMemory&) = delete;
  ReplyMemory& operator=(const ReplyMemory&) = delete;

  /// Replaces the claim for this purpose. Does nothing outside a reply. Throws as MemoryClaim.
  static void claim(std::uint64_t bytes, std::string_view purpose);

 private:
  ReplyMemory* outer_;
  std::map<std::string, std::uint64_t, std::less<>> claims_;
};

}  // namespace platen
