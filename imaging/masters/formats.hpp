#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "imaging/readers/reader.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging {

/// Tells the format by the first bytes.
std::optional<MasterFormat> detect_format(const ByteSource& source);

/// The usual extensions of masters, in lower case and without the dot, best format first.
std::span<const std::string_view> master_extensions();

/// True if a JPEG, PNG, WebP or GIF lacks its end, as a file does while it is being copied. In the
/// other formats, reading the headers shows that.
bool seems_unfinished(const ByteSource& source);

/// Reads the headers. The pixels keep their shape: see `with_square_pixels`. Throws
/// Fault::damaged_file.
StoredImage read_stored_image(const ByteSource& source);

}  // namespace platen::imaging
