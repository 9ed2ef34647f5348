// The services of IIIF Authentication 1.0 and Authorization Flow 2.0, and the operator's login.

#include "iiif/auth/services.hpp"
#include "server/access/authenticator.hpp"
#include "server/api/json.hpp"
#include "server/http/parameters.hpp"
#include "server/routing/groups.hpp"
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
Response notice(const Call& call, int status, std::string heading, std::string advice,
                std::string closes = "no") {
  return page(call, status, "auth/notice.html",
              {{"heading", std::move(heading)},
               {"advice", std::move(advice)},
               {"closes", std::move(closes)}});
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

Response login_form(const Call& call, int status, std::string name, std::string trouble) {
  return page(call, status, "auth/login.html",
              {{"name", std::move(name)}, {"trouble", std::move(trouble)}});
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

Response show_session(const Call& call) {
  // No other site can read this: browsers refuse "Access-Control-Allow-Origin: *" with cookies.
  const Json json{{"isOperator", services::may(call.principal, services::Action::administer)},
                  {"csrfToken", or_null(operators_of(call).csrf_token_of(*call.request))}};
  return never_kept(Response::of(200, "application/json", json.dump()));
}

using enum Guard;

constexpr auto routes = std::to_array<Route>({
    {"GET", "/auth/{edition}/login", anybody, show_login, "The page to log in at", "origin next"},
    {"POST", "/auth/{edition}/login", anybody, log_in, "Log in, with a form", "name password",
     RouteLane::password},
    {"GET", "/auth/{edition}/clickthrough", anybody, show_terms, "The terms of use", "origin next"},
    {"POST", "/auth/{edition}/clickthrough", anybody, accept_terms, "Accept the terms of use"},
    {"GET", "/auth/{edition}/logout", anybody, log_out, "Log out, as a reader or the operator"},
    {"GET", "/auth/{edition}/token/login", anybody, give_login_token,
     "A token for a reader who has logged in", "messageId origin"},
    {"GET", "/auth/{edition}/token/clickthrough", anybody, give_terms_token,
     "A token for a reader who has accepted the terms", "messageId origin"},
    {"GET", "/auth/2/probe/{imageId}", anybody, probe, "Whether an image would be shown"},
    {"GET", "/login", anybody, log_in_operator, "The operator's login link", "token",
     RouteLane::at_once},
    {"POST", "/auth/operator", anybody, log_in_operator, "The operator's login, with a form",
     "token", RouteLane::password},
    {"GET", "/api/session", anybody, show_session, "Whether the caller is the operator"},
});

}  // namespace

RouteGroup auth_routes() {
  return {"auth", routes};
}

}  // namespace platen::server
