// What a system administrator asks of a server.

#include <array>

#include "server/images/render_queue.hpp"
#include "server/operations/metrics_route.hpp"
#include "server/operations/openapi.hpp"
#include "server/presentation/presentation_cache.hpp"
#include "server/routing/groups.hpp"
#include "services/books/library.hpp"
#include "services/books/purge.hpp"

namespace platen::server {
namespace {

Response show_health(const Call& /*call*/) {
  return Response::text(200, "ok");
}

Response show_readiness(const Call& call) {
  services::require_ready(*call.context);
  return Response::text(200, "ready");
}

void declare_probe(Operation& operation) {
  operation.gives("It has succeeded", {"text/plain"});
}

Response show_openapi(const Call& call) {
  return json_response({openapi_json(*call.dependencies->routes, call.urls.base)});
}

void declare_openapi(Operation& operation) {
  const Schema document{.type = "object",
                        .name = "OpenApiDocument",
                        .properties = {{"openapi", {"string"}, "The version of OpenAPI", true}},
                        .has_other_properties = true};
  operation.replies.push_back({200, "An OpenAPI document", {{json_type, document}}});
}

struct PurgeRequest {
  std::optional<std::string> book_id;
  std::optional<std::string> image_id;
};

void describe(Inputs& in, PurgeRequest& request) {
  in.body("PurgeRequest");
  in.field("bookId", request.book_id, "A book. Give either this or imageId", any_id);
  in.field("imageId", request.image_id, "A page's id, or the path of a file", {1, 4096});
}

struct PurgeResult {
  std::size_t entries = 0;
};

void describe(Fields& out, const PurgeResult& result) {
  out.name("PurgeResult");
  out.add("purged", result.entries, "The number of entries that have left this server's caches");
}

PurgeResult purge(const Call& call, const PurgeRequest& request) {
  if (request.book_id.has_value() == request.image_id.has_value())
    fail(Fault::bad_request, "One of the fields bookId and imageId is needed, and not both.");
  const services::Purged purged =
      request.book_id
          ? services::purge_book(*call.context, call.principal, *request.book_id)
          : services::purge_image(*call.context, call.principal, request.image_id.value_or(""));
  std::size_t entries = purged.entries + call.dependencies->renders->forget(purged.versions);
  if (!purged.book_id.empty()) entries += call.dependencies->documents->forget(purged.book_id);
  return {entries};
}

using enum Guard;

constexpr auto operation_table = std::to_array<Route>({
    {"GET", "/healthz", anybody, handler<show_health, declare_probe>, "getHealth",
     "Whether the server answers", RouteLane::at_once},
    {"GET", "/readyz", anybody, handler<show_readiness, declare_probe>, "getReadiness",
     "Whether the server can read its catalogue and library", RouteLane::probe},
    {"GET", "/metrics", anybody, handler<show_metrics, declare_probe>, "getMetrics",
     "The server's figures, for Prometheus", RouteLane::probe},
    {"GET", "/api/openapi.json", anybody, handler<show_openapi, declare_openapi>, "getOpenApi",
     "This description"},
    {"POST", "/api/purge", operators, handler<purge>, "purge",
     "Drop a book or an image from the caches"},
});

}  // namespace

RouteGroup operation_routes() {
  return {"operations", operation_table};
}

}  // namespace platen::server
