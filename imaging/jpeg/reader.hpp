#pragma once

#include "imaging/masters/reader.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging::jpeg {

/// A JPEG, with the levels that libjpeg can shrink to as it decodes.
StoredImage read(const ByteSource& source);

}  // namespace platen::imaging::jpeg
