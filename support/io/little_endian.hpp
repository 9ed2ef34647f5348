#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace platen {

/// Appends `count` bytes of `value`, least significant first.
inline void append_little_endian(std::string& out, std::uint64_t value, int count) {
  for (int i = 0; i < count; ++i, value >>= 8) out += static_cast<char>(value & 0xff);
}

inline std::uint64_t read_little_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (std::size_t i = bytes.size(); i-- > 0;) {
    value = (value << 8) | static_cast<unsigned char>(bytes[i]);
  }
  return value;
}

}  // namespace platen
