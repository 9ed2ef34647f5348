#include "server/operations/openapi.hpp"

#include "support/text/strings.hpp"
#include "support/version.hpp"

namespace platen::server {
namespace {

constexpr auto guard_words = std::to_array<std::string_view>(
    {"operators", "readers", "described", "filtered", "image", "anybody"});

Json parameters_of(const Route& route) {
  Json parameters = Json::array();
  for (const std::string_view name : split(route.pattern, '/')) {
    for (std::size_t start = 0; (start = name.find('{', start)) != std::string_view::npos;) {
      ++start;
      const std::string_view own = name.substr(start, name.find('}', start) - start);
      Json schema{{"type", "string"}};
      if (own == "version") schema["enum"] = Json::array({"2", "3"});
      if (own == "edition") schema["enum"] = Json::array({"1", "2"});
      parameters.push_back({{"name", own}, {"in", "path"}, {"required", true}, {"schema", schema}});
    }
  }
  if (route.method != "GET" || route.inputs.empty()) return parameters;
  for (const std::string_view name : split(route.inputs, ' '))
    parameters.push_back({{"name", name}, {"in", "query"}, {"schema", {{"type", "string"}}}});
  return parameters;
}

Json body_of(const Route& route) {
  Json fields = Json::object();
  for (const std::string_view name : split(route.inputs, ' '))
    fields[std::string(name)] = Json::object();
  const char* type =
      route.lane == RouteLane::password ? "application/x-www-form-urlencoded" : "application/json";
  Json body;
  body["content"][type]["schema"] = {{"type", "object"}, {"properties", std::move(fields)}};
  return body;
}

Json operation_of(const RouteGroup& group, const Route& route) {
  Json operation{{"summary", route.summary},
                 {"tags", Json::array({group.kind})},
                 {"x-guard", guard_words.at(static_cast<std::size_t>(route.guard))},
                 {"parameters", parameters_of(route)}};
  if (route.method != "GET" && !route.inputs.empty()) operation["requestBody"] = body_of(route);
  Json& responses = operation["responses"];
  responses["2XX"]["description"] = "It has succeeded";
  if (route.guard == Guard::operators) {
    operation["security"][0]["operator"] = Json::array();
    operation["responses"]["401"]["description"] = "The operator's token is needed";
  } else if (route.guard == Guard::readers || route.guard == Guard::image) {
    responses["401"]["description"] = "The book is restricted, and the caller lacks its cookie";
  }
  operation["responses"]["default"]["description"] = "A redirection, or the cause of a failure";
  return operation;
}

}  // namespace

Json openapi_json(const RouteTable& table, std::string_view base) {
  Json json{{"openapi", "3.1.0"}, {"info", {{"title", "Platen"}, {"version", program_version()}}}};
  json["servers"][0]["url"] = base;
  json["components"]["securitySchemes"]["operator"] = {{"type", "http"}, {"scheme", "bearer"}};
  for (const RouteGroup& group : table.groups()) {
    for (const Route& route : group.routes)
      json["paths"][std::string(route.pattern)][to_lower(route.method)] =
          operation_of(group, route);
  }
  return json;
}

}  // namespace platen::server
