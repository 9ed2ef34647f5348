#pragma once

#include <string>
#include <string_view>

#include "server/routing/route_table.hpp"

namespace platen::server {

/// The table of routes as an OpenAPI 3.1 document, for a server at the address `base`.
std::string openapi_json(const RouteTable& table, std::string_view base);

}  // namespace platen::server
