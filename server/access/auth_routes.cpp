// The services of IIIF Authentication 1.0 and Authorization Flow 2.0, and the operator's login.

#include "iiif/auth/services.hpp"
#include "server/access/logins.hpp"
#include "server/routing/groups.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using iiif::Access;

const Settings::Access& settings_of(const Call& call) {
  return call.holdings->context.settings.access;
}

Response never_kept(Response response) {
  response.add("Cache-Control", "no-store");
  return response;
}

Response page(const Call& call, int status, std::string_view file,
              std::map<std::string_view, std::string> values) {
  values.emplace("institution", settings_of(call).institution);
  return never_kept(Response::of(status, html_type, call.web_files->fill(file, values)));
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
  return call.parts->gate->passes().set_cookie(access, seconds,
                                               call.urls.base.starts_with("https:"));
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
  if (call.parts->logins->is_vouched_for(*call.request)) return admit(call, Access::login);
  if (call.reader.cookies.login) return go_on(call);
  if (call.parts->logins->takes_passwords()) return login_form(call, 200, "", "");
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
  if (!call.parts->logins->takes_passwords()) return show_login(call);
  const Request form{.query = call.request->body};
  const std::string name = form.parameter("name").value_or("");
  const auto [is_admitted, seconds] =
      call.parts->logins->attempt(*call.request, name, form.parameter("password").value_or(""));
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
  const Passes& passes = call.parts->gate->passes();
  store::EndLogins change{{call.parts->operators->cookie_expiry(request),
                           passes.cookie_expiry(request, Access::login)}};
  const Moment terms = passes.cookie_expiry(request, Access::clickthrough);
  if (terms != 0 && call.parts->logins->may_record_withdrawal(request))
    change.expiries.push_back(terms);
  std::erase(change.expiries, 0);
  try {
    if (!change.expiries.empty()) call.apply(change);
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
  response.add("Set-Cookie", call.parts->operators->set_cookie(0, call.urls.base));
  return response;
}

Response give_token(const Call& call, Access access) {
  const Request& request = *call.request;
  const Passes& passes = call.parts->gate->passes();
  const auto message_id = request.parameter("messageId");
  iiif::TokenMessage message{.message_id = message_id.value_or(""),
                             .had_cookie = passes.has_cookie(request, access)};
  if (call.reader.cookies.open(access)) {
    const Moment start = now();
    Moment expiry = start + (settings_of(call).token_seconds * one_second);
    // A token tells a viewer that the cookie works, so it must not last longer.
    Moment session = passes.cookie_expiry(request, access);
    if (session == 0) session = call.parts->operators->cookie_expiry(request);
    if (session != 0) expiry = std::min(expiry, session);
    message.token = passes.token(access, expiry, session == 0 ? expiry : session);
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
  const std::string id = store::Side::named(call.ids.at(0)).page_id;
  const auto restriction = call.holdings->pages->open(id, false).page->restriction;
  const bool passes = call.reader.is_known_to_pass(restriction);
  return never_kept(Response::of(200, "application/json",
                                 iiif::probe_json(passes ? nullptr : restriction.get())));
}

Response log_in_operator(const Call& call) {
  const Request& request = *call.request;
  const bool is_form = request.method == "POST";
  if (is_form) require_own_form(request);
  const Request fields{.query = is_form ? request.body : request.query};
  return call.parts->operators->log_in(request, fields.parameter("token").value_or(""),
                                       call.urls.base);
}

Response show_session(const Call& call) {
  return call.parts->operators->session(*call.request);
}

using enum Guard;

constexpr auto routes = std::to_array<Route>({
    {"GET", "/auth/{edition}/login", anybody, show_login, "The page to log in at", "origin next"},
    {"POST", "/auth/{edition}/login", anybody, log_in, "Log in, with a form", "name password",
     Pace::password},
    {"GET", "/auth/{edition}/clickthrough", anybody, show_terms, "The terms of use", "origin next"},
    {"POST", "/auth/{edition}/clickthrough", anybody, accept_terms, "Accept the terms of use"},
    {"GET", "/auth/{edition}/logout", anybody, log_out, "Log out, as a reader or the operator"},
    {"GET", "/auth/{edition}/token/login", anybody, give_login_token,
     "A token for a reader who has logged in", "messageId origin"},
    {"GET", "/auth/{edition}/token/clickthrough", anybody, give_terms_token,
     "A token for a reader who has accepted the terms", "messageId origin"},
    {"GET", "/auth/2/probe/{imageId}", anybody, probe, "Whether an image would be shown"},
    {"GET", "/login", anybody, log_in_operator, "The operator's login link", "token",
     Pace::at_once},
    {"POST", "/auth/operator", anybody, log_in_operator, "The operator's login, with a form",
     "token", Pace::password},
    {"GET", "/api/session", anybody, show_session, "Whether the caller is the operator"},
});

}  // namespace

RouteGroup auth_routes() {
  return {"auth", routes};
}

}  // namespace platen::server
