#pragma once

#include <optional>

#include "server/http/message.hpp"
#include "server/presentation/holdings.hpp"

namespace platen::server {

/// All under /search. Errors are JSON too. Nothing if there is no such route.
std::optional<Response> content_search_response(const Holdings& holdings, const Request& request,
                                                PathNames names, const std::string& base);

/// GET /api/search
Response library_search_response(const Holdings& holdings, const Request& request,
                                 const std::string& base);

}  // namespace platen::server
