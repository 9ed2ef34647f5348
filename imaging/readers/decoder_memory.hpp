#pragma once

#include <cstddef>

#include "imaging/readers/reader.hpp"
#include "support/concurrency/lane.hpp"
#include "support/process/memory_claim.hpp"

namespace platen::imaging {

/// Sets a decoder's working memory aside while this object lives, in its lane's budget and within
/// the process's limits. It may wait. Throws Fault::damaged_file past the limit for one image, and
/// otherwise as MemoryClaim does. A thread may hold only one DecoderMemory at a time.
class DecoderMemory {
 public:
  explicit DecoderMemory(std::size_t bytes,
                         MemoryClaim::Taker taker = MemoryClaim::Taker::this_process)
      : claim_(checked_memory(bytes), "Decoding this image's master", taker), reservation_(bytes) {}

 private:
  MemoryClaim claim_;  ///< Comes first, so that waiting for the claim holds up no other decoder.
  Lane::Reservation reservation_;
};

}  // namespace platen::imaging
