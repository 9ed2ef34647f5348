#pragma once

#include <string>

#include "iiif/auth/restriction.hpp"
#include "server/http/message.hpp"
#include "services/context.hpp"
#include "support/time.hpp"

namespace platen::server {

/// Signs and checks readers' cookies and tokens. Each holds only while its session is alive.
class ReaderCredentials {
 public:
  /// Uses the key in the state folder, and makes that if there is none.
  explicit ReaderCredentials(const services::Context& context);

  /// When the request's cookie expires; 0 if it has none that is valid.
  [[nodiscard]] Moment cookie_expiry(const Request& request, iiif::Access access) const;
  [[nodiscard]] bool has_cookie(const Request& request, iiif::Access access) const;
  /// The value of Set-Cookie. With 0 seconds, it removes the cookie.
  [[nodiscard]] std::string set_cookie(iiif::Access access, std::int64_t seconds,
                                       bool is_secure) const;
  [[nodiscard]] std::string token(iiif::Access access, Moment expiry, Moment session) const;
  [[nodiscard]] bool is_valid_token(std::string_view given, iiif::Access access) const;
  /// Whether `text` has the form of a reader's token, valid or not.
  static bool looks_like_token(std::string_view text);

 private:
  [[nodiscard]] std::string cookie_name(iiif::Access access) const;
  [[nodiscard]] std::string cookie(iiif::Access access, Moment expiry) const;

  const store::Catalogue* catalogue_;
  std::string key_;
  std::string name_ending_;
};

}  // namespace platen::server
