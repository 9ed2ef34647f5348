#pragma once

#include <chrono>
#include <condition_variable>
#include <map>
#include <mutex>
#include <string>

#include "support/net/http_client.hpp"
#include "support/settings/settings.hpp"

namespace platen {

/// Fetches from other people's servers. It limits the connections to each host, and obeys
/// Retry-After. Thread-safe.
class WebClient {
 public:
  explicit WebClient(Settings::Fetch settings) : settings_(std::move(settings)) {}

  struct Fetched {
    std::string bytes;
    std::string url;  ///< After any redirects.
  };

  /// Follows redirects, and tries again where that may help. Throws Fault::bad_request if the
  /// server refuses this request but may take another, and otherwise Fault::system.
  Fetched get(const std::string& url, std::string_view accept);

 private:
  using Clock = std::chrono::steady_clock;

  struct Host {
    std::int64_t requests = 0;  ///< Under way.
    Clock::time_point not_before;
    int failures = 0;  ///< Requests in a row that have failed after all their tries.
  };

  HttpReply get_once(const HttpCall& call, const std::string& host);
  HttpReply get_patiently(const HttpCall& call);

  const Settings::Fetch settings_;
  std::mutex mutex_;
  std::condition_variable freed_;
  std::map<std::string, Host> hosts_;
};

bool is_web_url(std::string_view text);

/// A URL's host in lower case, with the brackets of an IPv6 address. Empty if the text is not a
/// URL.
std::string host_in(const std::string& text);

/// `link` made absolute. Throws Fault::system unless that is an http or https URL.
std::string resolve_url(const std::string& base, const std::string& link);

}  // namespace platen
