#include "store/database/checksum.hpp"

#include "store/database/keys.hpp"
#include "support/hash.hpp"

namespace platen::store {
namespace {

constexpr int checksum_bytes = 4;

std::uint32_t checksum_of(std::string_view key, std::string_view record) {
  return crc32_of(record, crc32_of(key));
}

}  // namespace

std::string with_checksum(std::string_view key, std::string record) {
  record += big_endian(checksum_of(key, record), checksum_bytes);
  return record;
}

std::optional<std::string_view> without_checksum(std::string_view key, std::string_view stored) {
  if (stored.size() <= checksum_bytes) return std::nullopt;
  const std::string_view record = stored.substr(0, stored.size() - checksum_bytes);
  if (from_big_endian(stored.substr(record.size())) != checksum_of(key, record))
    return std::nullopt;
  return record;
}

}  // namespace platen::store
