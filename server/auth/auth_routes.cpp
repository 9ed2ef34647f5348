// The services of IIIF Authentication 1.0 and Authorization Flow 2.0, and the operator's login.

#include "iiif/auth/services.hpp"
#include "server/access/authenticator.hpp"
#include "server/http/parameters.hpp"
#include "server/routing/groups.hpp"
#include "server/schema/documents.hpp"
#include "services/people/logins.hpp"
#include "services/published/images.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using iiif::Access;

const Settings::Access& settings_of(const Call& call) {
  return call.context->settings.access;
}

const ReaderCredentials& readers_of(const Call& call) {
  return call.dependencies->authenticator->readers();
}

const OperatorCredentials& operators_of(const Call& call) {
  return call.dependencies->authenticator->operators();
}

std::string network_of(const Call& call) {
  return call.dependencies->public_urls->network_of(*call.request);
}

/// Whether the caller's cookies open the books that ask for this.
bool has_passed(const Call& call, Access access) {
  return services::may(call.principal, services::Action::read,
                       std::make_shared<const iiif::Restriction>(iiif::Restriction{access}));
}

Response never_kept(Response response) {
  response.add("Cache-Control", "no-store");
  return response;
}

Response page(const Call& call, int status, std::string_view file, TemplateValues values) {
  values.emplace("institution", settings_of(call).institution);
  return never_kept(
      Response::of(status, html_type, call.dependencies->web_files->fill(file, values)));
}

/// `closes` is "yes" for a window that closes at once, and "on click" for one with a button.
Response notice(const Call& call, int status, const std::string& heading, const std::string& advice,
                std::string closes = "no") {
  Response response =
      page(call, status, "auth/notice.html",
           {{"heading", heading}, {"advice", advice}, {"closes", std::move(closes)}});
  if (status >= 400) response.cause = heading + ". " + advice;
  return response;
}

std::string set_cookie(const Call& call, Access access, std::int64_t seconds) {
  return readers_of(call).set_cookie(access, seconds, call.urls.base.starts_with("https:"));
}

/// One of our own pages sends the reader back with `next`. A viewer waits for its window to close.
Response go_on(const Call& call) {
  const auto next = call.request->parameter("next");
  if (next && std::ranges::all_of(*next, [](char c) { return c > ' ' && c < '\x7f'; }))
    return never_kept(Response::redirect(call.urls.base + '/' + *next));
  // A browser sends our cookie to a viewer on another site only if the reader has clicked or typed
  // here. In 1.0 the viewer itself shows the terms, and expects no page.
  const bool needs_click = call.request->method != "POST" && call.request->path.ends_with("/login");
  return needs_click
             ? notice(call, 200, "You are logged in", "Go back to the book to read it.", "on click")
             : notice(call, 200, "You can read on", "This window may be closed.", "yes");
}

Response admit(const Call& call, Access access) {
  Response response = go_on(call);
  response.add("Set-Cookie", set_cookie(call, access, settings_of(call).session_seconds));
  return response;
}

Response login_form(const Call& call, int status, std::string name, const std::string& trouble) {
  Response response =
      page(call, status, "auth/login.html", {{"name", std::move(name)}, {"trouble", trouble}});
  response.cause = trouble;
  return response;
}

Response show_login(const Call& call) {
  const std::string_view name = call.dependencies->authenticator->name_from_proxy(*call.request);
  if (!name.empty()) {
    services::log_login(name, call.principal.address);
    return admit(call, Access::login);
  }
  if (has_passed(call, Access::login)) return go_on(call);
  if (call.dependencies->logins->takes_passwords()) return login_form(call, 200, "", "");
  return notice(call, 403, "You cannot log in here",
                settings_of(call).user_header.empty()
                    ? "No way to log in has been set up. Please ask the library."
                    : "The library's sign-on has not said who you are. Please ask the library.");
}

void require_own_form(const Request& request) {
  if (request.header("Sec-Fetch-Site") == "cross-site")
    fail(Fault::bad_request, "This form cannot be sent from another site.");
}

Response log_in(const Call& call) {
  require_own_form(*call.request);
  if (!call.dependencies->logins->takes_passwords()) return show_login(call);
  const std::string& form = call.request->body;
  const std::string name = parameter_in(form, "name").value_or("");
  const auto [is_admitted, seconds] = call.dependencies->logins->log_in(
      call.principal, network_of(call), name, parameter_in(form, "password").value_or(""));
  if (is_admitted) return admit(call, Access::login);
  if (seconds == 0) return login_form(call, 403, name, "The name or the password is wrong.");
  const std::int64_t minutes = (seconds + 59) / 60;
  Response response = login_form(call, 429, name,
                                 fmt::format("Too many attempts have failed. Try again in {} {}.",
                                             minutes, minutes == 1 ? "minute" : "minutes"));
  response.add("Retry-After", std::to_string(seconds));
  return response;
}

Response show_terms(const Call& call) {
  // In 1.0 the viewer has shown them already.
  if (call.version == 1) return admit(call, Access::clickthrough);
  return page(call, 200, "auth/terms.html", {{"terms", settings_of(call).terms}});
}

Response accept_terms(const Call& call) {
  require_own_form(*call.request);
  return admit(call, Access::clickthrough);
}

/// Removing the cookies is not enough, since copies of them and their tokens would stay valid.
Response end_sessions(const Call& call) {
  const Request& request = *call.request;
  const services::Logins::Sessions sessions{
      operators_of(call).cookie_expiry(request),
      readers_of(call).cookie_expiry(request, Access::login),
      readers_of(call).cookie_expiry(request, Access::clickthrough)};
  try {
    call.dependencies->logins->log_out(call.principal, network_of(call), sessions);
    return notice(call, 200, "You are logged out", "This window may be closed.");
  } catch (const Error& error) {
    log::error(fmt::format("a logout cannot be recorded: {}", error.what()));
    return notice(call, 503, "You are logged out in this browser",
                  "The server could not record it, so a copy of your login would still work.");
  }
}

Response log_out(const Call& call) {
  Response response = end_sessions(call);
  for (const Access access : {Access::clickthrough, Access::login})
    response.add("Set-Cookie", set_cookie(call, access, 0));
  response.add("Set-Cookie", operators_of(call).set_cookie(0, call.urls.base));
  return response;
}

Response give_token(const Call& call, Access access) {
  const Request& request = *call.request;
  const ReaderCredentials& readers = readers_of(call);
  const auto message_id = request.parameter("messageId");
  iiif::TokenMessage message{.message_id = message_id.value_or(""),
                             .had_cookie = readers.has_cookie(request, access)};
  if (has_passed(call, access)) {
    const Moment start = now();
    Moment expiry = start + (settings_of(call).token_seconds * one_second);
    // A token tells a viewer that the cookie works, so it must not last longer.
    Moment session = readers.cookie_expiry(request, access);
    if (session == 0) session = operators_of(call).cookie_expiry(request);
    if (session != 0) expiry = std::min(expiry, session);
    message.token = readers.token(access, expiry, session == 0 ? expiry : session);
    message.seconds = std::max<std::int64_t>((expiry - start) / one_second, 1);
  }
  std::string json = iiif::token_json(call.version, message);
  if (!message_id && call.version == 1)
    return never_kept(
        Response::of(message.token.empty() ? 401 : 200, "application/json", std::move(json)));

  const std::string origin = request.parameter("origin").value_or("");
  if (!message_id || (!origin.starts_with("http://") && !origin.starts_with("https://")))
    fail(Fault::bad_request, "The parameters messageId and origin, the viewer's, are needed.");
  return page(call, 200, "auth/token.html", {{"message.json", json}, {"origin", origin}});
}

Response give_login_token(const Call& call) {
  return give_token(call, Access::login);
}

Response give_terms_token(const Call& call) {
  return give_token(call, Access::clickthrough);
}

Response probe(const Call& call) {
  const auto restriction = services::restriction_of_image(*call.context, call.ids.at(0));
  const bool passes = call.would_be_admitted(restriction);
  return never_kept(Response::of(200, "application/json",
                                 iiif::probe_json(passes ? nullptr : restriction.get())));
}

Response log_in_operator(const Call& call) {
  const Request& request = *call.request;
  const bool is_form = request.method == "POST";
  if (is_form) require_own_form(request);
  const std::string& fields = is_form ? request.body : request.query;
  return operators_of(call).log_in(request, parameter_in(fields, "token").value_or(""),
                                   call.urls.base);
}

struct Session {
  bool is_operator = false;
  std::string csrf_token;
};

void describe(Fields& out, const Session& session) {
  out.name("Session");
  out.add("isOperator", session.is_operator,
          "Whether the caller has the operator's token or cookie");
  out.add("csrfToken", unless_empty(session.csrf_token),
          "With the cookie, an edit must send it as X-CSRF-Token");
}

Secret<Session> show_session(const Call& call) {
  // No other site can read this: browsers refuse "Access-Control-Allow-Origin: *" with cookies.
  return {{services::may(call.principal, services::Action::administer),
           operators_of(call).csrf_token_of(*call.request)}};
}

void declare_notice(Operation& operation) {
  operation.gives("A page for people", {"text/html"});
}

/// For the routes that end in `go_on`.
void declare_way_in(Operation& operation) {
  operation.takes("origin", "The origin of the viewer that has opened it");
  operation.takes("next", "A path of this server, to go on to afterwards");
  declare_notice(operation);
  operation.redirects("To `next`, with the cookie");
}

void declare_login_form(Operation& operation) {
  operation.takes_form("ReaderLogin", {{"name", {"string"}, "As the password file has it", true},
                                       {"password", {"string"}, "The reader's password", true}});
}

void declare_operator_link(Operation& operation) {
  operation.takes("token", "The operator's token");
  operation.redirects("To the home page, with the cookie");
}

void declare_operator_form(Operation& operation) {
  operation.takes_form("OperatorLogin", {{"token", {"string"}, "The operator's token", true}});
  operation.redirects("To the home page, with the cookie");
}

using enum Guard;

constexpr auto routes = std::to_array<Route>({
    {"GET", "/auth/{edition}/login", anybody, handler<show_login, declare_way_in>, "getLoginPage",
     "The page to log in at"},
    {"POST", "/auth/{edition}/login", anybody, handler<log_in, declare_way_in, declare_login_form>,
     "logIn", "Log in, with a form", RouteLane::password},
    {"GET", "/auth/{edition}/clickthrough", anybody, handler<show_terms, declare_way_in>,
     "getTermsPage", "The terms of use"},
    {"POST", "/auth/{edition}/clickthrough", anybody, handler<accept_terms, declare_way_in>,
     "acceptTerms", "Accept the terms of use"},
    {"GET", "/auth/{edition}/logout", anybody, handler<log_out, declare_notice>, "logOut",
     "Log out, as a reader or the operator"},
    {"GET", "/auth/{edition}/token/login", anybody,
     handler<give_login_token, documents::access_token>, "getLoginToken",
     "A token for a reader who has logged in"},
    {"GET", "/auth/{edition}/token/clickthrough", anybody,
     handler<give_terms_token, documents::access_token>, "getTermsToken",
     "A token for a reader who has accepted the terms"},
    {"GET", "/auth/2/probe/{imageId}", anybody, handler<probe, documents::probe_result>,
     "probeImage", "Whether an image would be shown"},
    {"GET", "/login", anybody, handler<log_in_operator, declare_operator_link>,
     "followOperatorLink", "The operator's login link", RouteLane::at_once},
    {"POST", "/auth/operator", anybody, handler<log_in_operator, declare_operator_form>,
     "logInOperator", "The operator's login, with a form", RouteLane::password},
    {"GET", "/api/session", anybody, handler<show_session>, "getSession",
     "Whether the caller is the operator"},
});

}  // namespace

RouteGroup auth_routes() {
  return {"auth", routes};
}

}  // namespace platen::server
