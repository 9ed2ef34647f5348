#pragma once

#include "server/routing/route.hpp"

// Every route of the server is in one of these.
namespace platen::server {

RouteGroup image_routes();
RouteGroup presentation_routes();
RouteGroup text_routes();
RouteGroup search_routes();
RouteGroup book_routes();
RouteGroup job_routes();
RouteGroup gallery_routes();
RouteGroup review_routes();
RouteGroup page_routes();
RouteGroup auth_routes();
RouteGroup operation_routes();

// For `on_error`:
/// JSON whatever the request accepts. A stale revision is 412 only if it came as If-Match, and
/// otherwise 409.
Response error_as_json(const Route& route, const Call& call, const Error& error);
/// For a person who is refused by the guard: a page that leads to the login, and back to `next`.
Response closed_page(const Call& call, const Error& refusal, const std::string& next);

}  // namespace platen::server
