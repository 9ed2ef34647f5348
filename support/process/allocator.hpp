#pragma once

namespace platen {

/// Makes glibc's malloc keep freed allocations of up to `largest_kept_mb` (at most 32) for reuse.
/// Call it before any thread starts.
void tune_allocator(int largest_kept_mb);

}  // namespace platen
