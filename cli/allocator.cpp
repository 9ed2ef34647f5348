#include <jemalloc/jemalloc.h>

// A decoder allocates and frees megabytes for each block. If they go back to the kernel every time,
// page faults take as long as the decoding. So freed memory is kept for a while, whatever its size,
// in one arena for each core rather than for each thread, and given back when the server is idle.
const char* malloc_conf =
    "background_thread:true,dirty_decay_ms:5000,oversize_threshold:0,percpu_arena:percpu";
