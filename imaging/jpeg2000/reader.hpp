#pragma once

#include "imaging/readers/reader.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::jpeg2000 {

/// Reads the headers of a JP2, JPX, JPH or bare codestream. Throws Fault::damaged_file.
StoredImage read(const ByteSource& source);

}  // namespace platen::imaging::jpeg2000
