#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace platen {

bool is_ascii(std::string_view bytes);

/// Counts a file's non-ASCII bytes, for guessing its encoding. Give it the file piece by piece.
class ByteCensus {
 public:
  void add(std::string_view bytes);

  /// Tolerates a few invalid bytes, since one damaged byte does not make another encoding.
  [[nodiscard]] bool is_mostly_utf8() const { return 2 * (narrow_ + wide_) >= strays_; }
  /// Whether the text may be Windows-1252. Western words have an accent here and there, while other
  /// scripts have long runs of non-ASCII bytes.
  [[nodiscard]] bool could_be_western() const { return in_rows_ < 3 || 4 * in_rows_ < high_; }
  // The numbers of valid UTF-8 letters: narrow letters have two bytes, and wide letters more.
  [[nodiscard]] std::int64_t narrow_letters() const { return narrow_; }
  [[nodiscard]] std::int64_t wide_letters() const { return wide_; }

 private:
  std::int64_t narrow_ = 0;
  std::int64_t wide_ = 0;
  std::int64_t strays_ = 0;
  std::int64_t high_ = 0;
  std::int64_t in_rows_ = 0;
};

/// iconv's name for the encoding if the bytes start like UTF-16; otherwise null.
const char* utf16_variant(std::string_view bytes);

/// A text file's bytes as UTF-8 without a byte-order mark. UTF-16 is told by its mark, or by the
/// zero byte beside a first ASCII character. Nothing if such a file is not valid UTF-16.
std::optional<std::string> to_utf8(std::string bytes);

/// Converts as `to_utf8` does, but reads a file that is not mostly UTF-8 as Windows-1252, which
/// editors on Windows call ANSI. Returns nothing if the file is in none of these encodings.
std::optional<std::string> to_utf8_or_western(std::string bytes);

}  // namespace platen
