#include "server/urls/address_ranges.hpp"

#include <algorithm>
#include <optional>

#include <arpa/inet.h>

#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using Address = std::array<std::uint8_t, 16>;

std::optional<Address> parse_address(const std::string& text) {
  Address address{};
  const std::string as_ipv6 = contains(text, ":") ? text : "::ffff:" + text;
  if (inet_pton(AF_INET6, as_ipv6.c_str(), address.data()) != 1) return std::nullopt;
  return address;
}

}  // namespace

std::string bare_address(std::string_view text) {
  if (text.starts_with('[')) {
    text = text.substr(1, text.find(']') - 1);
  } else if (std::ranges::count(text, ':') == 1) {
    text = text.substr(0, text.find(':'));
  }
  return std::string(text.substr(0, text.find('%')));
}

std::string subscriber_network(const std::string& address) {
  auto parsed = parse_address(bare_address(address));
  if (!parsed) return address;
  std::array<char, INET6_ADDRSTRLEN> text{};
  constexpr std::array<std::uint8_t, 12> ipv4_prefix{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff};
  if (std::equal(ipv4_prefix.begin(), ipv4_prefix.end(), parsed->begin()))
    return inet_ntop(AF_INET, &parsed->at(ipv4_prefix.size()), text.data(), text.size());
  std::fill(parsed->begin() + 8, parsed->end(), 0);
  return std::string(inet_ntop(AF_INET6, parsed->data(), text.data(), text.size())) + "/64";
}

AddressRanges::AddressRanges(const std::vector<std::string>& ranges, std::string_view setting) {
  for (const std::string& text : ranges) {
    const auto slash = text.find('/');
    const auto address = parse_address(text.substr(0, slash));
    const std::int64_t most_bits = platen::contains(text, ":") ? 128 : 32;
    const auto bits =
        slash == std::string::npos ? most_bits : parse_integer(text.substr(slash + 1));
    if (!address || !bits || *bits < 0 || *bits > most_bits) {
      fail(Fault::bad_setting,
           "{} holds \"{}\", which is no IP address or range such as 10.0.0.0/8", setting, text);
    }
    ranges_.push_back({*address, 128 - most_bits + *bits});
  }
}

bool AddressRanges::contains(const std::string& address) const {
  if (ranges_.empty()) return false;
  const auto parsed = parse_address(address);
  return parsed && std::ranges::any_of(ranges_, [&](const Range& range) {
           for (std::int64_t bit = 0; bit < range.bits; ++bit) {
             if (((range.address[bit / 8] ^ (*parsed)[bit / 8]) & (0x80 >> (bit % 8))) != 0)
               return false;
           }
           return true;
         });
}

}  // namespace platen::server
