#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace platen::server {

/// An IP address without the port, brackets or zone that a proxy or a socket may have added.
std::string bare_address(std::string_view text);

/// What one subscriber has: an IPv4 address, or the /64 around an IPv6 address. Any other text
/// stands for itself.
std::string subscriber_network(const std::string& address);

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
