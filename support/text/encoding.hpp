#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace platen {

/// What a file's bytes beyond ASCII say of its encoding.
class ByteCensus {
 public:
  void add(std::string_view bytes);

  /// One damaged byte does not make it another encoding.
  [[nodiscard]] bool is_mostly_utf8() const { return 2 * (narrow_ + wide_) >= strays_; }
  /// Western words have an accent here and there. In other scripts, such bytes come in rows.
  [[nodiscard]] bool could_be_western() const { return in_rows_ < 3 || 4 * in_rows_ < high_; }
  // Those that are valid UTF-8: of two bytes, and of more.
  [[nodiscard]] std::int64_t narrow_letters() const { return narrow_; }
  [[nodiscard]] std::int64_t wide_letters() const { return wide_; }

 private:
  std::int64_t narrow_ = 0;
  std::int64_t wide_ = 0;
  std::int64_t strays_ = 0;
  std::int64_t high_ = 0;
  std::int64_t in_rows_ = 0;
};

/// iconv's name for it if the file starts like UTF-16; otherwise null.
const char* utf16_variant(std::string_view bytes);

/// A text file's bytes as UTF-8 without a byte-order mark. UTF-16 is told by its mark, or by the
/// zero byte beside a first ASCII character. Nothing if such a file is not valid UTF-16.
std::optional<std::string> to_utf8(std::string bytes);

/// Likewise, but a file that is not mostly UTF-8 is read as Windows-1252, which is what editors on
/// Windows call ANSI. Nothing if they are neither.
std::optional<std::string> to_utf8_or_western(std::string bytes);

}  // namespace platen
