#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "support/time.hpp"

namespace platen {

/// A request for `call_http`.
struct HttpCall {
  std::string url;
  std::vector<std::pair<std::string, std::string>> headers;
  std::optional<std::string> body;  ///< A body makes the request a POST, unless `method` is set.
  Moment timeout = 120 * one_second;
  std::size_t most_bytes = 16 << 20;
  std::string contact;  ///< For the User-Agent.
  std::string method;   ///< Needed only for a method other than GET and POST.
  /// How long a transfer, or connecting, may make no progress. 0 sets no such limit.
  std::int64_t most_stalled_seconds = 0;
  std::string ca_file;        ///< Instead of the system's certificates.
  bool avoids_proxy = false;  ///< Ignores even a proxy that the environment names.

  /// Keys for AWS Signature Version 4. The reply to a signed call is not decompressed.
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
  std::string location;  ///< Where a redirect leads.
  std::vector<std::pair<std::string, std::string>> headers;

  /// The value of a header, whatever the case of its name. Empty if there is no such header.
  [[nodiscard]] std::string_view header(std::string_view name) const;
};

/// Sends one request and waits for the reply. It speaks only HTTP and HTTPS, and follows no
/// redirect, so that headers go nowhere else. Throws Fault::busy if no whole reply comes, and
/// Fault::bad_request if the reply is too large. The message holds neither the URL nor a header.
HttpReply call_http(const HttpCall& call);

}  // namespace platen
