#pragma once

#include "imaging/masters/reader.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::jpeg2000 {

/// JP2, JPX, JPH or a bare codestream.
StoredImage read(const ByteSource& source);

}  // namespace platen::imaging::jpeg2000
