#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "support/error.hpp"

namespace platen::imaging::jpeg2000 {

/// Reads the big-endian fields of a box or a marker segment. Throws Fault::damaged_file if the
/// bytes run out.
class Fields {
 public:
  Fields(std::string_view bytes, std::string_view name) : rest_(bytes), name_(name) {}

  std::string_view take(std::size_t count) {
    if (count > rest_.size()) fail(Fault::damaged_file, "the {} is too short", name_);
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  std::uint64_t number(std::size_t bytes) {
    std::uint64_t value = 0;
    for (const char byte : take(bytes)) value = (value << 8) | static_cast<unsigned char>(byte);
    return value;
  }
  int u8() { return static_cast<int>(number(1)); }
  int u16() { return static_cast<int>(number(2)); }
  std::int64_t u32() { return static_cast<std::int64_t>(number(4)); }

  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[nodiscard]] bool done() const { return rest_.empty(); }

 private:
  std::string_view rest_;
  std::string_view name_;
};

inline void append_number(std::string& out, std::uint64_t value, int bytes) {
  while (bytes-- > 0) out += static_cast<char>(value >> (8 * bytes));
}

struct ByteRange {
  std::uint64_t offset = 0;
  std::uint64_t length = 0;

  [[nodiscard]] std::uint64_t end() const { return offset + length; }
};

}  // namespace platen::imaging::jpeg2000
