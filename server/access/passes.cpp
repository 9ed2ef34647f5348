#include "server/access/passes.hpp"

#include <fmt/core.h>

#include "support/hash.hpp"
#include "support/text/strings.hpp"

namespace platen::server {

using iiif::Access;

Passes::Passes(const store::StateFolder& state)
    : key_(state.kept_secret(state.secret())),
      // Servers on one host share their cookies, whatever the port.
      name_ending_(hmac_sha256_hex(key_, "name").substr(0, 8)) {}

std::string Passes::cookie_name(Access access) const {
  return fmt::format("platen_{}_{}", word_for(access), name_ending_);
}

std::string Passes::signed_pass(std::string_view form, Access access, Moment expiry) const {
  const std::string claim = fmt::format("{} {} {}", form, word_for(access), expiry);
  return fmt::format("{}.{}", expiry, hmac_sha256_hex(key_, claim));
}

Moment Passes::expiry_of(std::string_view pass, std::string_view form, Access access) const {
  const Moment expiry = parse_integer(pass.substr(0, pass.find('.'))).value_or(0);
  return expiry > now() && secrets_match(pass, signed_pass(form, access, expiry)) ? expiry : 0;
}

Moment Passes::cookie_expiry(const Request& request, Access access) const {
  Moment latest = 0;
  for (const std::string_view pass : request.cookies(cookie_name(access)))
    latest = std::max(latest, expiry_of(pass, "cookie", access));
  return latest;
}

bool Passes::has_cookie(const Request& request, Access access) const {
  return !request.cookies(cookie_name(access)).empty();
}

Reader Passes::reader_of(const Request& request) const {
  const std::string_view token = request.bearer_token();
  return {
      {cookie_expiry(request, Access::clickthrough) > 0, cookie_expiry(request, Access::login) > 0},
      {expiry_of(token, "token", Access::clickthrough) > 0,
       expiry_of(token, "token", Access::login) > 0}};
}

std::string Passes::set_cookie(Access access, std::int64_t seconds, bool is_secure) const {
  // A viewer on another site needs SameSite=None, which browsers take only over HTTPS.
  return fmt::format(
      "{}={}; Max-Age={}; Path=/; HttpOnly; SameSite={}", cookie_name(access),
      seconds > 0 ? signed_pass("cookie", access, now() + (seconds * one_second)) : "", seconds,
      is_secure ? "None; Secure" : "Lax");
}

std::string Passes::token(Access access, Moment expiry) const {
  return signed_pass("token", access, expiry);
}

}  // namespace platen::server
