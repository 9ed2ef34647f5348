#include "server/routing/route_table.hpp"

#include "server/http/errors.hpp"
#include "server/presentation/large_replies.hpp"
#include "server/routing/groups.hpp"
#include "store/cluster/replica.hpp"
#include "support/log.hpp"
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
  const std::string& id = call.ids.at(0);
  // A set has a manifest as a book has, which filters its items.
  if (route.guard == Guard::described && subject == "{bookId}" && id.starts_with(store::set_prefix))
    return nullptr;
  Gate& gate = *call.parts->gate;
  if (subject == "{bookId}") return gate.of_book(call.holdings->book(id));
  const auto [page, book] = call.read([&](const store::Snapshot& now) {
    // A canvas may be a half of a page, or an illustration.
    const bool is_illustration = subject == "{illustrationId}" || contains(id, ":");
    const store::Page named = is_illustration ? now.illustration(id).page
                                              : now.listed_page(store::Side::named(id).page_id);
    return std::pair(named, now.listed_book(named.book_id));
  });
  if (route.guard == Guard::readers) gate.require_present(book, page.leaf.scan.source);
  return gate.of_book(book);
}

/// An edit may refer to what another node has made a moment ago.
void catch_up(store::cluster::Replica* replica) {
  try {
    if (replica != nullptr) replica->catch_up();
  } catch (const Error& error) {
    log::debug(error.what());  // A route that changes anything fails with the same cause.
  }
}

}  // namespace

RouteTable::RouteTable(std::vector<RouteGroup> groups) : groups_(std::move(groups)) {
  for (const RouteGroup& group : groups_) {
    for (const Route& route : group.routes) {
      const bool is_for_a_book = route.guard == Guard::readers || route.guard == Guard::described;
      if (route.guard != Guard::operators && is_for_a_book != names_book(route))
        throw std::logic_error(fmt::format("the guard of {} does not suit it", route.pattern));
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
      if (!route.answer ||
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
  if (route.guard == Guard::operators) {
    call.parts->operators->require_operator(*call.request);
    catch_up(call.holdings->context.replica);
  }
  call.reader = call.parts->gate->reader_of(*call.request);
  Response response;
  try {
    if (route.guard == Guard::readers || route.guard == Guard::described)
      call.restriction = restriction_of(route, call);
    if (route.guard == Guard::readers && !call.may_read())
      refuse(*call.restriction, call.urls.base);
    const ReplyMemory memory;
    response = route.answer(call);
    move_to_scratch_if_large(response, call.holdings->context.state.scratch());
  } catch (const Error& error) {
    if (!match.group->on_error) throw;
    response = match.group->on_error(route, call, error);
  }
  if (call.restriction || (route.guard != Guard::anybody && call.reader.has_any_pass()))
    response.keep_private();
  return response;
}

Response error_as_json(const Route& /*route*/, const Call& /*call*/, const Error& /*error*/) {
  return json_error_response(std::current_exception());
}

}  // namespace platen::server
