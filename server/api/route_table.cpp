#include "server/api/route_table.hpp"

#include "support/text/strings.hpp"

namespace platen::server {
namespace {

/// What stands in the place of each star.
std::optional<std::vector<std::string>> match(std::string_view pattern, std::string_view path) {
  if (!path.starts_with(pattern.substr(0, pattern.find('*')))) return std::nullopt;
  const auto wanted = split(pattern, '/');
  const auto names = split(path, '/');
  if (names.size() != wanted.size()) return std::nullopt;
  std::vector<std::string> ids;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (wanted[i] == "*") {
      ids.push_back(percent_decode(names[i]).value_or(std::string(names[i])));
    } else if (wanted[i] != names[i]) {
      return std::nullopt;
    }
  }
  return ids;
}

}  // namespace

std::string methods_in(std::span<const Route> routes, std::string_view path) {
  std::string methods;
  for (const Route& route : routes) {
    if (!match(route.pattern, path)) continue;
    methods.append(methods.empty() ? "" : ", ")
        .append(route.method == "GET" ? "GET, HEAD" : route.method);
  }
  return methods;
}

const Route* find_route(std::span<const Route> routes, std::string_view path, Call& call) {
  const std::string_view method =
      call.request->method == "HEAD" ? "GET" : std::string_view(call.request->method);
  for (const Route& route : routes) {
    auto ids = route.method == method ? match(route.pattern, path) : std::nullopt;
    if (!ids) continue;
    call.ids = std::move(*ids);
    return &route;
  }
  return nullptr;
}

}  // namespace platen::server
