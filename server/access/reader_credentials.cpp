#include "server/access/reader_credentials.hpp"

#include <fmt/core.h>

#include "services/people/sessions.hpp"
#include "support/hash.hpp"
#include "support/text/strings.hpp"

namespace platen::server {

using iiif::Access;

ReaderCredentials::ReaderCredentials(const services::Context& context)
    : catalogue_(context.catalogue),
      key_(context.state.kept_secret(context.state.secret())),
      // Servers on one host share their cookies, whatever the port.
      name_ending_(hmac_sha256_hex(key_, "name").substr(0, 8)) {}

std::string ReaderCredentials::cookie_name(Access access) const {
  return fmt::format("platen_{}_{}", word_for(access), name_ending_);
}

std::string ReaderCredentials::cookie(Access access, Moment expiry) const {
  const std::string claim = fmt::format("cookie {} {}", word_for(access), expiry);
  return fmt::format("{}.{}", expiry, hmac_sha256_hex(key_, claim));
}

std::string ReaderCredentials::token(Access access, Moment expiry, Moment session) const {
  const std::string claim = fmt::format("token {} {} {}", word_for(access), expiry, session);
  return fmt::format("{}.{}.{}", expiry, session, hmac_sha256_hex(key_, claim));
}

bool ReaderCredentials::looks_like_token(std::string_view text) {
  const auto parts = split(text, '.');
  return parts.size() == 3 && parse_integer(parts[0]) && parse_integer(parts[1]) &&
         parts[2].size() == 64;
}

bool ReaderCredentials::is_valid_token(std::string_view given, Access access) const {
  if (!looks_like_token(given)) return false;
  const auto parts = split(given, '.');
  const Moment expiry = parse_integer(parts[0]).value_or(0);
  const Moment session = parse_integer(parts[1]).value_or(0);
  return expiry > now() && secrets_match(given, token(access, expiry, session)) &&
         services::is_session_alive(*catalogue_, session);
}

Moment ReaderCredentials::cookie_expiry(const Request& request, Access access) const {
  Moment latest = 0;
  for (const std::string_view given : request.cookies(cookie_name(access))) {
    const Moment expiry = parse_integer(given.substr(0, given.find('.'))).value_or(0);
    if (expiry > latest && secrets_match(given, cookie(access, expiry)) &&
        services::is_session_alive(*catalogue_, expiry))
      latest = expiry;
  }
  return latest;
}

bool ReaderCredentials::has_cookie(const Request& request, Access access) const {
  return !request.cookies(cookie_name(access)).empty();
}

std::string ReaderCredentials::set_cookie(Access access, std::int64_t seconds,
                                          bool is_secure) const {
  // A viewer on another site needs SameSite=None, which browsers take only over HTTPS.
  return fmt::format(
      "{}={}; Max-Age={}; Path=/; HttpOnly; SameSite={}", cookie_name(access),
      seconds > 0 ? cookie(access, services::expiry_of_new_session(seconds * one_second)) : "",
      seconds, is_secure ? "None; Secure" : "Lax");
}

}  // namespace platen::server
