#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "indexer/context.hpp"
#include "server/access/attempts.hpp"
#include "server/http/message.hpp"
#include "server/urls/public_urls.hpp"

namespace platen::server {

/// Tells the operator from everybody else: by the token, or by the cookie that the token buys. An
/// address that has sent too many wrong tokens has to wait, even with the right one. Thread-safe.
class OperatorAccess {
 public:
  /// Without `given_token` it uses the one in STATE, and makes that if there is none.
  OperatorAccess(const indexer::Context& context, const PublicUrls& urls,
                 const std::optional<std::string>& given_token);

  [[nodiscard]] const std::string& token() const { return token_; }

  /// Enough to be shown more. Not enough to change anything.
  [[nodiscard]] bool is_operator(const Request& request) const;
  /// Throws Fault::unauthorised or Fault::too_many unless the request may change state.
  void require_operator(const Request& request) const;

  /// Sets the cookie if the token is right, and otherwise throws as `require_operator`.
  [[nodiscard]] Response log_in(const Request& request, std::string_view given_token,
                                std::string_view base) const;
  /// When the request's cookie expires; 0 if it has none that is valid.
  [[nodiscard]] Moment cookie_expiry(const Request& request) const;
  /// The value of Set-Cookie. With an expiry of 0, it removes the cookie.
  [[nodiscard]] std::string set_cookie(Moment expiry, std::string_view base) const;
  /// GET /api/session, which gives a page of ours what it must send along with the cookie.
  [[nodiscard]] Response session(const Request& request) const;

 private:
  struct Verdict {
    bool is_right = false;
    std::int64_t seconds_to_wait = 0;
  };

  [[nodiscard]] Verdict judge(const Request& request, std::string_view given_token) const;
  /// Empty unless the request has a valid cookie.
  [[nodiscard]] std::string csrf_token_of(const Request& request) const;
  [[nodiscard]] std::string cookie_until(Moment expiry) const;

  const store::Catalogue* catalogue_;
  const PublicUrls* urls_;
  std::string token_;
  std::string cookie_key_;
  std::string cookie_name_;
  mutable Attempts guesses_;
  /// Hashes of tokens that have been counted as wrong. A script with an old one does not guess.
  mutable LruCache<const bool> known_as_wrong_{10'000};
};

}  // namespace platen::server
