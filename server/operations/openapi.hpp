#pragma once

#include "server/api/json.hpp"
#include "server/routing/route_table.hpp"

namespace platen::server {

/// The table of routes as an OpenAPI 3.1 document.
Json openapi_json(const RouteTable& table, std::string_view base);

}  // namespace platen::server
