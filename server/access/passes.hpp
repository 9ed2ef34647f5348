#pragma once

#include <string>

#include "server/access/reader.hpp"
#include "server/http/message.hpp"
#include "store/state_folder.hpp"
#include "support/time.hpp"

namespace platen::server {

/// Signs and checks readers' cookies and tokens. Nothing is kept of those that are given out.
class Passes {
 public:
  /// Uses the key in STATE, and makes that if there is none.
  explicit Passes(const store::StateFolder& state);

  [[nodiscard]] Reader reader_of(const Request& request) const;

  /// When the request's cookie expires; 0 if it has none that is valid.
  [[nodiscard]] Moment cookie_expiry(const Request& request, iiif::Access access) const;
  [[nodiscard]] bool has_cookie(const Request& request, iiif::Access access) const;
  /// The value of Set-Cookie. With 0 seconds, it removes the cookie.
  [[nodiscard]] std::string set_cookie(iiif::Access access, std::int64_t seconds,
                                       bool is_secure) const;
  [[nodiscard]] std::string token(iiif::Access access, Moment expiry) const;

 private:
  [[nodiscard]] std::string cookie_name(iiif::Access access) const;
  [[nodiscard]] std::string signed_pass(std::string_view form, iiif::Access access,
                                        Moment expiry) const;
  [[nodiscard]] Moment expiry_of(std::string_view pass, std::string_view form,
                                 iiif::Access access) const;

  std::string key_;
  std::string name_ending_;
};

}  // namespace platen::server
