#pragma once

#include <cstddef>

#include "imaging/masters/reader.hpp"
#include "support/concurrency/lane.hpp"
#include "support/process/memory_claim.hpp"

namespace platen::imaging {

/// Sets a decoder's working memory aside, in its lane's budget and within the process's limits.
/// Throws as `checked_memory` and MemoryClaim. Two must not nest.
class DecoderMemory {
 public:
  explicit DecoderMemory(std::size_t bytes,
                         MemoryClaim::Taker taker = MemoryClaim::Taker::this_process)
      : claim_(checked_memory(bytes), "Decoding this image's master", taker), reservation_(bytes) {}

 private:
  MemoryClaim claim_;  ///< It comes first, so that its waiting holds up no other decoder.
  Lane::Reservation reservation_;
};

}  // namespace platen::imaging
