#include "server/routing/route_table.hpp"

#include <set>

#include "server/access/authenticator.hpp"
#include "server/http/errors.hpp"
#include "server/http/large_replies.hpp"
#include "server/routing/groups.hpp"
#include "services/access/restriction_memo.hpp"
#include "support/process/memory_claim.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using Names = std::vector<std::string_view>;

bool fits(std::string_view wanted, std::string_view name) {
  if (wanted == "{version}") return name == "2" || name == "3";
  if (wanted == "{edition}") return name == "1" || name == "2";
  return wanted.starts_with('{') ? !name.empty() : wanted == name;
}

bool matches(std::string_view pattern, std::string_view path, const Names& names) {
  if (!path.starts_with(pattern.substr(0, pattern.find('{')))) return false;
  return pattern.ends_with("{file}") || std::ranges::equal(split(pattern, '/'), names, fits);
}

void take_ids(std::string_view pattern, std::string_view path, Call& call) {
  for (const std::string_view wanted : split(pattern, '/')) {
    const std::string_view name = wanted == "{file}" ? path : path.substr(0, path.find('/'));
    path.remove_prefix(std::min(name.size() + 1, path.size()));
    if (wanted == "{version}" || wanted == "{edition}") {
      call.version = name.front() - '0';
    } else if (wanted.starts_with('{')) {
      auto id = percent_decode(name);
      if (!id) fail(Fault::bad_request, "The address has a % without two hex digits after it.");
      call.ids.push_back(std::move(*id));
    }
  }
}

/// The first placeholder that stands for an id; empty if there is none.
std::string_view subject_of(std::string_view pattern) {
  for (const std::string_view name : split(pattern, '/')) {
    if (name.starts_with('{') && name != "{version}" && name != "{edition}") return name;
  }
  return {};
}

bool names_book(const Route& route) {
  const std::string_view subject = subject_of(route.pattern);
  return subject == "{bookId}" || subject == "{pageId}" || subject == "{illustrationId}";
}

iiif::RestrictionPointer restriction_of(const Route& route, const Call& call) {
  const std::string_view subject = subject_of(route.pattern);
  services::IdKind kind = services::IdKind::canvas;
  if (subject == "{bookId}") kind = services::IdKind::book;
  if (subject == "{illustrationId}") kind = services::IdKind::illustration;
  const auto action =
      route.guard == Guard::readers ? services::Action::read : services::Action::describe;
  return services::restriction_by_id(*call.context, action, kind, call.ids.at(0));
}

Response answer_or_redirect(const Route& route, Call& call) {
  try {
    if (route.guard == Guard::readers || route.guard == Guard::described)
      call.restriction = restriction_of(route, call);
    if (route.guard == Guard::readers && !call.may_read())
      refuse(*call.restriction, call.urls.base);
    const ReplyMemory memory;
    Response response = route.handler.answer(call);
    move_to_scratch_if_large(response, call.context->state.scratch());
    return response;
  } catch (const Error& error) {
    const bool is_missing = error.fault() == Fault::gone || error.fault() == Fault::not_found;
    std::string url = is_missing && route.replacement != nullptr ? route.replacement(call) : "";
    if (url.empty()) throw;
    return Response::redirect(std::move(url));
  }
}

}  // namespace

RouteTable::RouteTable(std::vector<RouteGroup> groups) : groups_(std::move(groups)) {
  std::set<std::string_view> ids;
  for (const RouteGroup& group : groups_) {
    for (const Route& route : group.routes) {
      const bool is_for_a_book = route.guard == Guard::readers || route.guard == Guard::described;
      if (route.guard != Guard::operators && is_for_a_book != names_book(route))
        throw std::logic_error(fmt::format("the guard of {} does not suit it", route.pattern));
      if (route.id.empty() || !ids.insert(route.id).second)
        throw std::logic_error(fmt::format("{} needs an id of its own", route.pattern));
    }
  }
}

RouteTable::Match RouteTable::find(std::string_view path, Call& call) const {
  const std::string_view method =
      call.request->method == "HEAD" ? "GET" : std::string_view(call.request->method);
  const Names names = split(path, '/');
  Match match;
  std::string_view pattern;
  for (const RouteGroup& group : groups_) {
    for (const Route& route : group.routes) {
      // The first pattern that fits has the path.
      if (!route.handler.answer ||
          (pattern.empty() ? !matches(route.pattern, path, names) : route.pattern != pattern))
        continue;
      pattern = route.pattern;
      match.methods.append(match.methods.empty() ? "" : ", ")
          .append(route.method == "GET" ? "GET, HEAD" : route.method);
      if (route.method != method) continue;
      match.group = &group;
      match.route = &route;
      take_ids(pattern, path, call);
    }
  }
  return match;
}

Response RouteTable::answer(const Match& match, Call& call) {
  const Route& route = *match.route;
  const Authenticator& authenticator = *call.dependencies->authenticator;
  if (route.guard == Guard::operators) {
    authenticator.operators().require_operator(*call.request);
    services::catch_up_with_cluster(*call.context);
  }
  call.principal = authenticator.principal_of(*call.request);
  call.token_holder = authenticator.token_holder_of(*call.request);
  const services::RestrictionMemo memo;
  Response response;
  try {
    response = answer_or_redirect(route, call);
  } catch (const Error& error) {
    if (!match.group->on_error) throw;
    response = match.group->on_error(route, call, error);
  }
  const bool is_anonymous = call.principal.is_anonymous() && call.token_holder.is_anonymous();
  if (call.restriction || (route.guard != Guard::anybody && !is_anonymous)) response.keep_private();
  return response;
}

Response error_as_json(const Route& /*route*/, const Call& call, const Error& error) {
  Response response = error_response(std::current_exception());
  if (error.fault() == Fault::stale && call.request->header("If-Match").empty())
    response.status = 409;
  write_cause_as_json(response);
  return response;
}

}  // namespace platen::server
