#pragma once

#include <functional>

#include "imaging/jpeg2000/worker/protocol.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::jpeg2000 {

/// Runs a job in an idle platen-jpeg2000 process of the calling thread's priority, and starts such
/// a process if need be. Calls `take` with each row's number and samples; the rows may start again
/// from 0. `memory` is what the job is expected to need. Throws Fault::damaged_file, also if the
/// decoder dies.
void decode_in_worker(Job job, const ByteSource& codestream, std::size_t memory,
                      const std::function<void(Pixels, const void*)>& take);

}  // namespace platen::imaging::jpeg2000
