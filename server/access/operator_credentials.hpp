#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "server/http/message.hpp"
#include "server/urls/public_urls.hpp"
#include "services/context.hpp"
#include "services/people/attempt_limit.hpp"

namespace platen::server {

/// Tells the operator from everybody else: by the token, or by the cookie that the token buys. An
/// address that has sent too many wrong tokens has to wait, even with the right one. Thread-safe.
class OperatorCredentials {
 public:
  /// Without `given_token` it uses the one in the state folder, and makes that if there is none.
  OperatorCredentials(const services::Context& context, const PublicUrls& urls,
                      const std::optional<std::string>& given_token);

  [[nodiscard]] const std::string& token() const { return token_; }

  /// Whether the request has the token or the cookie. That is enough to be shown more.
  [[nodiscard]] bool is_operator(const Request& request) const;
  /// Whether it has the token, or the cookie together with its CSRF token.
  [[nodiscard]] bool may_change(const Request& request) const;
  /// Throws Fault::unauthorised or Fault::too_many, saying what is lacking, unless `may_change`.
  void require_operator(const Request& request) const;

  /// Sets the cookie if the token is right, and otherwise throws as `require_operator`.
  [[nodiscard]] Response log_in(const Request& request, std::string_view given_token,
                                std::string_view base) const;
  /// When the request's cookie expires; 0 if it has none that is valid.
  [[nodiscard]] Moment cookie_expiry(const Request& request) const;
  /// The value of Set-Cookie. With an expiry of 0, it removes the cookie.
  [[nodiscard]] std::string set_cookie(Moment expiry, std::string_view base) const;
  /// What a page of ours must send along with the cookie. Empty without a valid cookie.
  [[nodiscard]] std::string csrf_token_of(const Request& request) const;

 private:
  struct Verdict {
    bool is_right = false;
    std::int64_t seconds_to_wait = 0;
  };

  [[nodiscard]] Verdict judge(const Request& request, std::string_view given_token) const;
  [[nodiscard]] bool has_csrf_token(const Request& request) const;
  [[nodiscard]] std::string cookie_until(Moment expiry) const;

  const store::Catalogue* catalogue_;
  const PublicUrls* urls_;
  std::string token_;
  std::string cookie_key_;
  std::string cookie_name_;
  mutable services::AttemptLimit guesses_;
  /// Hashes of tokens that have been counted as wrong. A script with an old one does not guess.
  mutable LruCache<const bool> known_as_wrong_{10'000};
};

}  // namespace platen::server
