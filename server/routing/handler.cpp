#include "server/routing/handler.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace platen::server {

Response json_response(Fields::Written written, int status, std::string location) {
  Response response = Response::of(status, json_type, std::move(written.json));
  response.add("Cache-Control", "no-cache");
  if (written.revision) response.add("ETag", fmt::format("\"{}\"", *written.revision));
  if (!location.empty()) response.add("Location", std::move(location));
  return response;
}

InputSource detail::input_source_of(const Request& request) {
  return {[&request](std::string_view name) { return request.parameter(name); },
          request.header("If-Match"), request.body};
}

void detail::declare_json(Operation& operation, int status, Schema schema) {
  Operation::Reply reply{status, "It has succeeded"};
  if (std::ranges::count(schema.properties, "revision", &Property::name) > 0)
    reply.headers.push_back({"ETag", {"string"}, "The revision, for If-Match", true});
  if (status != 200) {
    reply.description = status == 201 ? "It has been made" : "It has been queued";
    reply.headers.push_back({"Location", {"string"}, "Its address, if it has one of its own"});
  }
  reply.contents.push_back({json_type, std::move(schema)});
  operation.replies.push_back(std::move(reply));
}

}  // namespace platen::server
