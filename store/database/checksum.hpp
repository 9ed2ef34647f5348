#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace platen::store {

/// An encoded record as it is stored: followed by the CRC-32 of its key and its bytes. With the key
/// in the sum, a record that has strayed to another key shows too.
std::string with_checksum(std::string_view key, std::string record);

/// The encoded record, or nothing if its checksum does not match.
std::optional<std::string_view> without_checksum(std::string_view key, std::string_view stored);

}  // namespace platen::store
