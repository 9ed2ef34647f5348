#include "server/access/operator_credentials.hpp"

#include "server/access/reader_credentials.hpp"
#include "services/people/sessions.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

constexpr Moment login_lasts = 30 * one_day;
constexpr std::size_t shortest_safe_token = 16;

/// Servers on one host share their cookies, whatever the port. Only a cluster's should.
std::string cookie_name_for(const services::Context& context) {
  const store::StateFolder& state = context.state;
  return "platen_" +
         sha256_hex(context.replica ? state.packs().string() : state.root().string()).substr(0, 8);
}

void refuse_guessing(std::int64_t seconds) {
  if (seconds == 0) return;
  throw Error(
      Fault::too_many,
      fmt::format("Too many wrong tokens have come from this address. Try again in {} seconds.",
                  seconds),
      seconds);
}

}  // namespace

OperatorCredentials::OperatorCredentials(const services::Context& context, const PublicUrls& urls,
                                         const std::optional<std::string>& given_token)
    : catalogue_(context.catalogue),
      urls_(&urls),
      token_(given_token ? *given_token : context.state.kept_secret(context.state.token())),
      // Signed with a chosen token alone, a forged cookie would test a guess without any limit.
      cookie_key_(given_token ? token_ + context.state.kept_secret(context.state.secret())
                              : token_),
      cookie_name_(cookie_name_for(context)),
      guesses_(context.settings.access.attempts,
               context.settings.access.attempts_seconds * one_second) {
  if (token_.size() >= shortest_safe_token) return;
  log::warning(fmt::format(
      "the operator's token in {} is too short, and can be guessed: use at least {} random "
      "characters",
      given_token ? "PLATEN_ADMIN_TOKEN" : context.state.token().string(), shortest_safe_token));
}

OperatorCredentials::Verdict OperatorCredentials::judge(const Request& request,
                                                        std::string_view given_token) const {
  if (given_token.empty() || ReaderCredentials::looks_like_token(given_token)) return {};
  const std::string client = urls_->network_of(request);
  if (const std::int64_t seconds = guesses_.seconds_to_wait(client)) return {false, seconds};
  if (secrets_match(given_token, token_)) return {true};
  const std::string key = sha256_hex(given_token);
  if (!known_as_wrong_.find(key)) {
    known_as_wrong_.insert(key, std::make_shared<const bool>(), 1);
    guesses_.begin(client);
    log::warning(fmt::format("a wrong token has come from {}", client));
  }
  return {};
}

std::string OperatorCredentials::cookie_until(Moment expiry) const {
  return fmt::format("{}.{}", expiry,
                     hmac_sha256_hex(cookie_key_, fmt::format("login {}", expiry)));
}

Moment OperatorCredentials::cookie_expiry(const Request& request) const {
  for (const std::string_view value : request.cookies(cookie_name_)) {
    const Moment expiry = parse_integer(split(value, '.').front()).value_or(0);
    if (secrets_match(value, cookie_until(expiry)) &&
        services::is_session_alive(*catalogue_, expiry))
      return expiry;
  }
  return 0;
}

std::string OperatorCredentials::csrf_token_of(const Request& request) const {
  const Moment expiry = cookie_expiry(request);
  return expiry == 0 ? "" : hmac_sha256_hex(cookie_key_, fmt::format("csrf {}", expiry));
}

bool OperatorCredentials::is_operator(const Request& request) const {
  return cookie_expiry(request) != 0 || judge(request, request.bearer_token()).is_right;
}

bool OperatorCredentials::may_change(const Request& request) const {
  return has_csrf_token(request) || judge(request, request.bearer_token()).is_right;
}

bool OperatorCredentials::has_csrf_token(const Request& request) const {
  const std::string due = csrf_token_of(request);
  return !due.empty() && secrets_match(request.header("X-CSRF-Token"), due);
}

void OperatorCredentials::require_operator(const Request& request) const {
  const auto [is_right, seconds_to_wait] = judge(request, request.bearer_token());
  if (is_right || has_csrf_token(request)) return;
  if (cookie_expiry(request) != 0) {
    fail(Fault::unauthorised,
         "With the login cookie, send the csrfToken of /api/session as X-CSRF-Token.");
  }
  refuse_guessing(seconds_to_wait);
  fail(Fault::unauthorised, "This needs the operator's token, as \"Authorization: Bearer TOKEN\".");
}

std::string OperatorCredentials::set_cookie(Moment expiry, std::string_view base) const {
  return fmt::format("{}={}; Max-Age={}; Path=/; HttpOnly; SameSite=Strict{}", cookie_name_,
                     expiry == 0 ? "" : cookie_until(expiry),
                     expiry == 0 ? 0 : login_lasts / one_second,
                     base.starts_with("https:") ? "; Secure" : "");
}

Response OperatorCredentials::log_in(const Request& request, std::string_view given_token,
                                     std::string_view base) const {
  if (const auto [is_right, seconds_to_wait] = judge(request, given_token); !is_right) {
    refuse_guessing(seconds_to_wait);
    fail(Fault::unauthorised,
         "This is not the operator's token. The server shows its login link as it starts.");
  }
  Response response = Response::redirect(std::string(base) + '/');
  response.add("Set-Cookie", set_cookie(services::expiry_of_new_session(login_lasts), base));
  response.add("Cache-Control", "no-store");
  response.add("Referrer-Policy", "no-referrer");
  return response;
}

}  // namespace platen::server
