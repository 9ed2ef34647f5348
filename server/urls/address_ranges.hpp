#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace platen::server {

/// IP addresses and CIDR ranges, of either version.
class AddressRanges {
 public:
  /// Throws Fault::bad_setting, naming `setting`.
  AddressRanges(const std::vector<std::string>& ranges, std::string_view setting);

  [[nodiscard]] bool contains(const std::string& address) const;

 private:
  struct Range {
    std::array<std::uint8_t, 16> address{};  ///< IPv4 is mapped into IPv6.
    std::int64_t bits = 0;
  };
  std::vector<Range> ranges_;
};

}  // namespace platen::server
