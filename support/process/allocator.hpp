#pragma once

namespace platen {

/// Suits glibc's malloc to decoders. Call it before any thread starts.
void tune_allocator();

}  // namespace platen
