#include "server/api/json.hpp"

#include "server/http/errors.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::server {

Response json_response(const Json& json, int status) {
  Response response = Response::of(status, "application/json",
                                   json.dump(-1, ' ', false, Json::error_handler_t::replace));
  response.add("Cache-Control", "no-cache");
  return response;
}

std::int64_t limit_of(const Request& request) {
  constexpr std::int64_t most = 1000;
  const auto limit = parse_integer(request.parameter("limit").value_or("100"));
  if (!limit || *limit < 1 || *limit > most) {
    fail(Fault::bad_request, "The parameter limit must be a whole number from 1 to {}.", most);
  }
  return *limit;
}

Json box_json(const PageBox& box) {
  if (box.empty()) return {};
  return {{"x", box.x}, {"y", box.y}, {"width", box.width}, {"height", box.height}};
}

Json time_or_null(Moment moment) {
  return moment == 0 ? Json() : Json(iso_time(moment));
}

Json problems_json(const std::vector<store::Problem>& problems) {
  Json list = Json::array();
  for (const auto& [source, cause] : problems)
    list.push_back({{"source", source}, {"cause", without_server_paths(cause)}});
  return list;
}

}  // namespace platen::server
