#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "support/time.hpp"

namespace platen {

struct HttpCall {
  std::string url;
  std::vector<std::pair<std::string, std::string>> headers;
  std::optional<std::string> body;  ///< With one it is a POST.
  Moment timeout = 120 * one_second;
  std::size_t most_bytes = 16 << 20;
  std::string contact;                    ///< For the User-Agent.
  std::string method;                     ///< If it is neither GET nor POST.
  std::int64_t most_stalled_seconds = 0;  ///< Also for connecting; 0 for no such limit.
  std::string ca_file;                    ///< Instead of the system's certificates.
  bool avoids_proxy = false;              ///< Even one that the environment names.

  /// AWS Signature Version 4. A reply to such a call is taken as it is stored, not decompressed.
  struct Signing {
    std::string scope;  ///< "REGION:SERVICE"
    std::string key_id;
    std::string secret;
  };
  std::optional<Signing> signing;
};

struct HttpReply {
  int status = 0;
  std::string body;
  std::optional<Moment> retry_after;
  std::string location;  ///< Of a redirect.
  std::vector<std::pair<std::string, std::string>> headers;

  /// Empty if there is none.
  [[nodiscard]] std::string_view header(std::string_view name) const;
};

/// Speaks only HTTP and HTTPS, and follows no redirect, so that headers go nowhere else. Throws
/// Fault::busy if no whole reply comes, and Fault::bad_request if it is too large; the message
/// holds neither the URL nor a header.
HttpReply call_http(const HttpCall& call);

}  // namespace platen
