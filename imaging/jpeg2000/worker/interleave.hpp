#pragma once

#include <span>

#include "imaging/jpeg2000/worker/decoder.hpp"
#include "imaging/jpeg2000/worker/protocol.hpp"

namespace platen::imaging::jpeg2000 {

/// Throws Fault::damaged_file unless the planes are what the job asked for.
void check_planes(const Job& job, std::span<const Plane> planes);

/// Writes row `y` of the job's pixels in the form that the protocol gives for samples.
void interleave_row(const Job& job, std::span<const Plane> planes, Pixels y, void* out);

}  // namespace platen::imaging::jpeg2000
