#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace platen::store {

/// Returns an encoded record as it is stored: followed by the CRC-32 of its key and its bytes. The
/// key is in the sum so that a record under the wrong key is detected too.
std::string with_checksum(std::string_view key, std::string record);

/// The encoded record, or nothing if its checksum does not match.
std::optional<std::string_view> without_checksum(std::string_view key, std::string_view stored);

}  // namespace platen::store
