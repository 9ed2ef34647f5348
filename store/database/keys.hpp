#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace platen::store {

/// Numbers in keys are big-endian, so that they sort.
inline std::string big_endian(std::uint64_t number, int bytes = 8) {
  std::string key;
  while (bytes-- > 0) key += static_cast<char>(number >> (8 * bytes));
  return key;
}

inline std::uint64_t from_big_endian(std::string_view key) {
  std::uint64_t number = 0;
  for (const char byte : key) number = (number << 8) | static_cast<std::uint8_t>(byte);
  return number;
}

/// A hash that stands for a path of any length, within LMDB's limit on the length of a key.
std::string path_key(std::string_view path);

}  // namespace platen::store
