#pragma once

#include "support/io/spool.hpp"

namespace platen {

/// Appends `bytes` to `out` as a gzip file, in little memory however many they are.
void append_gzipped(const ByteSource& bytes, Spool& out);

}  // namespace platen
