#include "support/process/allocator.hpp"

#include <malloc.h>

#include "support/concurrency/lane.hpp"

namespace platen {

void tune_allocator(int largest_kept_mb) {
  // Megabytes are allocated and freed for each tile. If they go back to the kernel every
  // time, they come back as page faults.
  mallopt(M_MMAP_THRESHOLD, largest_kept_mb << 20);
  mallopt(M_TRIM_THRESHOLD, 4 * largest_kept_mb << 20);
  // Each arena keeps as much as its busiest moment needed, so there are only enough to spread
  // locks.
  mallopt(M_ARENA_MAX, static_cast<int>((available_cores() + 3) / 4));
}

}  // namespace platen
