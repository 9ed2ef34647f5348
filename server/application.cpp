#include "server/application.hpp"

#include "server/http/errors.hpp"
#include "server/pages/listing_route.hpp"
#include "support/error.hpp"

namespace platen::server {
namespace {

constexpr std::string_view allowed_methods = "GET, HEAD, OPTIONS";

/// Look-ups wait for the disk rather than compute, so there are more than cores.
constexpr std::size_t lookup_slots = 8;

Response preflight_response(const Request& request) {
  Response response{.status = 204};
  response.add("Allow", std::string(allowed_methods));
  response.add("Access-Control-Allow-Methods", std::string(allowed_methods));
  const std::string_view asked = request.header("Access-Control-Request-Headers");
  response.add("Access-Control-Allow-Headers", std::string(asked.empty() ? "*" : asked));
  response.add("Access-Control-Max-Age", "86400");
  return response;
}

}  // namespace

Application::Application(const Settings& settings, store::LibraryFolder library,
                         const Folders& folders)
    : urls_(settings.server),
      library_(std::move(library)),
      web_files_(folders.web),
      pixel_caches_(folders.scratch, settings.cache.blocks_mb << 20,
                    settings.cache.unpacked_mb << 20),
      masters_(library_, pixel_caches_, settings.cache.open_masters),
      renders_(settings, folders.scratch),
      lookups_({.name = "look-ups",
                .slots = lookup_slots,
                .spare_threads = lookup_slots,
                .queue_limit = static_cast<std::size_t>(settings.server.max_connections)}),
      images_(settings, masters_, renders_, lookups_) {}

Application::~Application() {
  // Jobs in each lane hand work to the others, so all must be idle before any part goes.
  lookups_.stop();
  renders_.stop();
}

void Application::handle(const ExchangePointer& exchange) {
  const Request& request = exchange->request();
  if (request.method == "OPTIONS") {
    exchange->respond(preflight_response(request));
    return;
  }
  if (request.method != "GET" && request.method != "HEAD") {
    Response response = Response::text(405, "The method is not allowed: use GET, HEAD or OPTIONS.");
    response.add("Allow", std::string(allowed_methods));
    exchange->respond(std::move(response));
    return;
  }
  const std::string_view path = request.path;
  if (path.starts_with(prefix()) && route(exchange, path.substr(prefix().size()))) return;
  // A probe need not know the prefix.
  if (path == "/healthz" && route(exchange, path)) return;
  fail(Fault::not_found, "There is nothing at this address.");
}

bool Application::route(const ExchangePointer& exchange, std::string_view path) {
  const Request& request = exchange->request();
  if (path.starts_with("/iiif/2/") || path.starts_with("/iiif/3/")) {
    const auto version = path[6] == '2' ? iiif::Version::v2 : iiif::Version::v3;
    images_.handle(exchange, version, path.substr(8), urls_.base_of(request));
    return true;
  }
  if (path == "/api/images") {
    continue_in(lookups_, exchange, [this, exchange, base = urls_.base_of(request)] {
      exchange->respond(list_images_response(library_, exchange->request(), base));
    });
    return true;
  }

  std::optional<Response> response;
  if (path == "/healthz") {
    response = Response::text(200, "ok");
  } else if (path == "/") {
    response = web_files_.respond(request, "index.html");
  } else if (path.starts_with("/assets/")) {
    response = web_files_.respond(request, path.substr(1));
  } else if (path.empty()) {  // The page's links are relative, and need the slash.
    response = Response::redirect(urls_.base_of(request) + '/');
  }
  if (!response) return false;
  exchange->respond(std::move(*response));
  return true;
}

}  // namespace platen::server
