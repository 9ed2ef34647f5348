#pragma once

#include <string>

#include "server/http/message.hpp"
#include "server/urls/address_ranges.hpp"
#include "support/settings/settings.hpp"

namespace platen::server {

/// Knows the address under which clients reach the server, which every id and link starts with.
class PublicUrls {
 public:
  /// Throws Fault::bad_setting.
  explicit PublicUrls(const Settings::Server& settings);

  /// The path that requests arrive under: empty, or with a slash before it and none after.
  [[nodiscard]] const std::string& prefix() const { return prefix_; }

  /// Without a trailing slash. Throws Fault::bad_request if a header it rests on is malformed.
  [[nodiscard]] std::string base_of(const Request& request) const;

  [[nodiscard]] bool is_from_proxy(const Request& request) const {
    return trusted_proxies_.contains(request.peer);
  }
  /// The address of the reader, also behind trusted proxies.
  [[nodiscard]] std::string client_of(const Request& request) const;
  /// What limits count a client by: its IPv4 address, or its IPv6 /64.
  [[nodiscard]] std::string network_of(const Request& request) const {
    return subscriber_network(client_of(request));
  }

 private:
  std::string prefix_;
  std::string fixed_base_;
  AddressRanges trusted_proxies_;
};

}  // namespace platen::server
