#include "server/access/operator_access.hpp"

#include "server/api/json.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

constexpr Moment login_lasts = 30 * one_day;

}  // namespace

OperatorAccess::OperatorAccess(const store::StateFolder& state, bool is_in_cluster,
                               const std::optional<std::string>& given_token)
    : token_(given_token ? *given_token : state.kept_secret(state.token())),
      // Servers on one host share their cookies, whatever the port. Only a cluster's should.
      cookie_name_(
          "platen_" +
          sha256_hex(is_in_cluster ? state.bucket() : state.root().string()).substr(0, 8)) {}

bool OperatorAccess::has_token(const Request& request) const {
  return secrets_match(request.bearer_token(), token_);
}

std::string OperatorAccess::cookie_until(std::int64_t expiry) const {
  return fmt::format("{}.{}", expiry, hmac_sha256_hex(token_, fmt::format("login {}", expiry)));
}

std::string OperatorAccess::csrf_token_of(const Request& request) const {
  for (const std::string_view value : request.cookies(cookie_name_)) {
    const std::int64_t expiry = parse_integer(split(value, '.').front()).value_or(0);
    if (expiry > now() && secrets_match(value, cookie_until(expiry))) {
      return hmac_sha256_hex(token_, fmt::format("csrf {}", expiry));
    }
  }
  return "";
}

bool OperatorAccess::is_operator(const Request& request) const {
  return has_token(request) || !csrf_token_of(request).empty();
}

void OperatorAccess::require_operator(const Request& request) const {
  if (has_token(request)) return;
  const std::string due = csrf_token_of(request);
  if (due.empty()) {
    fail(Fault::unauthorised,
         "This needs the operator's token, as \"Authorization: Bearer TOKEN\".");
  }
  if (!secrets_match(request.header("X-CSRF-Token"), due)) {
    fail(Fault::unauthorised,
         "With the login cookie, send the csrfToken of /api/session as X-CSRF-Token.");
  }
}

Response OperatorAccess::log_in(const Request& request, std::string_view base) const {
  if (!secrets_match(request.parameter("token").value_or(""), token_)) {
    fail(Fault::unauthorised,
         "This is not the operator's token. The server shows its login link as it starts.");
  }
  Response response = Response::redirect(std::string(base) + '/');
  response.add("Set-Cookie",
               fmt::format("{}={}; Max-Age={}; Path=/; HttpOnly; SameSite=Strict{}", cookie_name_,
                           cookie_until(now() + login_lasts), login_lasts / one_second,
                           base.starts_with("https:") ? "; Secure" : ""));
  response.add("Cache-Control", "no-store");
  response.add("Referrer-Policy", "no-referrer");
  return response;
}

Response OperatorAccess::session(const Request& request) const {
  // No other site can read this: browsers refuse "Access-Control-Allow-Origin: *" with cookies.
  const Json json{{"isOperator", is_operator(request)},
                  {"csrfToken", or_null(csrf_token_of(request))}};
  Response response = Response::of(200, "application/json", json.dump());
  response.add("Cache-Control", "no-store");
  return response;
}

}  // namespace platen::server
