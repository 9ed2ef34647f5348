#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace platen {

/// iconv's name for it if the file starts like UTF-16; otherwise null.
const char* utf16_variant(std::string_view bytes);

/// A text file's bytes as UTF-8 without a byte-order mark. UTF-16 is told by its mark, or by the
/// zero byte beside a first ASCII character. Nothing if such a file is not valid UTF-16.
std::optional<std::string> to_utf8(std::string bytes);

/// Likewise, but bytes that are not valid UTF-8 are read as Windows-1252, which is what editors on
/// Windows call ANSI. Nothing if they are neither.
std::optional<std::string> to_utf8_or_western(std::string bytes);

}  // namespace platen
