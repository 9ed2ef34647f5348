#include "server/application.hpp"

#include "server/api/book_routes.hpp"
#include "server/api/job_routes.hpp"
#include "server/api/listing_route.hpp"
#include "server/api/thumbnail_route.hpp"
#include "server/gallery/gallery_routes.hpp"
#include "server/http/errors.hpp"
#include "server/presentation/text_routes.hpp"
#include "server/review/review_routes.hpp"
#include "server/search/search_routes.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

constexpr std::string_view jobs_path = "/api/jobs";
constexpr std::string_view extract_path = "/api/extract-images";
constexpr std::string_view book_path = "/api/books/";

/// Look-ups wait for the disk rather than compute, so there are more than cores.
constexpr std::size_t lookup_slots = 8;

[[noreturn]] void fail_as_unknown() {
  fail(Fault::not_found, "There is nothing at this address.");
}

/// Beside OPTIONS.
std::string methods_at(std::string_view path) {
  if (!path.starts_with("/api/")) return "GET, HEAD";
  if (path == extract_path) return "POST";
  if (std::string methods = gallery_methods(path); !methods.empty()) return methods;
  if (std::string methods = review_methods(path); !methods.empty()) return methods;
  if (!path.starts_with(jobs_path)) return "GET, HEAD";
  const std::string_view methods = job_methods(path.substr(jobs_path.size()));
  if (methods.empty()) fail_as_unknown();
  return std::string(methods);
}

Response preflight_response(const Request& request, const std::string& allowed) {
  Response response{.status = 204};
  response.add("Allow", allowed);
  response.add("Access-Control-Allow-Methods", allowed);
  const std::string_view asked = request.header("Access-Control-Request-Headers");
  response.add("Access-Control-Allow-Headers", std::string(asked.empty() ? "*" : asked));
  response.add("Access-Control-Max-Age", "86400");
  return response;
}

/// The answer to OPTIONS, or to a method that the path does not take.
std::optional<Response> answer_by_method(const Request& request, std::string_view methods) {
  for (const std::string_view method : split(methods, ',')) {
    if (trim(method) == request.method) return std::nullopt;
  }
  const std::string allowed = std::string(methods) + ", OPTIONS";
  if (request.method == "OPTIONS") return preflight_response(request, allowed);
  Response response =
      Response::text(405, fmt::format("The method is not allowed: use {} or OPTIONS.", methods));
  response.add("Allow", allowed);
  return response;
}

}  // namespace

Application::Application(const indexer::Context& context, const Options& options)
    : urls_(context.settings.server),
      library_(context.library),
      catalogue_(context.catalogue),
      web_files_(options.web_folder),
      access_(context.state, options.admin_token),
      background_(context, options.should_index),
      pages_(context.settings, *library_, *catalogue_, context.state, background_.notices()),
      renders_(context.settings, context.state.scratch()),
      lookups_({.name = "look-ups",
                .slots = lookup_slots,
                .spare_threads = lookup_slots,
                .queue_limit = static_cast<std::size_t>(context.settings.server.max_connections)}),
      books_({.name = "whole books", .queue_limit = 16, .low_priority = true}),
      cards_({.name = "cards", .queue_limit = 64}),
      images_(context.settings, pages_, renders_, background_, lookups_),
      holdings_{context, policy_of(context.settings.image), &background_, &pages_},
      presentation_(holdings_) {}

Application::~Application() {
  // Jobs in each lane hand work to the others, so all must be idle before any part goes.
  books_.stop();
  cards_.stop();
  lookups_.stop();
  renders_.stop();
}

void Application::handle(const ExchangePointer& exchange) {
  const Request& request = exchange->request();
  std::string_view path = request.path;
  const bool has_prefix = path.starts_with(prefix());
  if (has_prefix) path.remove_prefix(prefix().size());
  if (auto response = answer_by_method(request, methods_at(path))) {
    exchange->respond(std::move(*response));
    return;
  }
  if (request.method != "GET" && request.method != "HEAD") access_.require_operator(request);
  if (has_prefix && route(exchange, path)) return;
  // A probe need not know the prefix.
  if (request.path != "/healthz" || !route(exchange, request.path)) fail_as_unknown();
}

bool Application::route(const ExchangePointer& exchange, std::string_view path) {
  const Request& request = exchange->request();
  if (path.starts_with("/iiif/2/") || path.starts_with("/iiif/3/")) {
    const auto version = path[6] == '2' ? iiif::Version::v2 : iiif::Version::v3;
    images_.handle(exchange, version, path.substr(8), urls_.base_of(request));
    return true;
  }
  if (auto response = answer_at_once(request, path)) {
    exchange->respond(std::move(*response));
    return true;
  }
  Lane& lane = is_card(path) ? cards_ : lookups_;
  continue_in(is_whole_book(path) ? books_ : lane, exchange, [this, exchange, path] {
    auto response = answer_slowly(exchange->request(), path);
    if (!response) fail_as_unknown();
    exchange->respond(std::move(*response));
  });
  return true;
}

std::optional<Response> Application::answer_slowly(const Request& request, std::string_view path) {
  if (auto response =
          gallery_response(holdings_, web_files_, request, path, urls_.base_of(request)))
    return response;
  if (auto response = review_response(holdings_, web_files_, request, path, urls_.base_of(request)))
    return response;
  if (path.starts_with("/api/")) return answer_api(request, path);
  if (path == "/") return web_files_.respond(request, "index.html");
  if (path == "/mirador" || path == "/universal-viewer")
    return web_files_.respond(request, std::string(path.substr(1)) + ".html");
  if (path.starts_with("/assets/")) return web_files_.respond(request, path.substr(1));
  const std::vector<std::string_view> names = split(path, '/');
  const std::span<const std::string_view> rest =
      std::span(names).subspan(std::min<std::size_t>(names.size(), 2));
  if (path.starts_with("/presentation/"))
    return presentation_.respond(request, rest, urls_.base_of(request));
  if (path.starts_with("/search/"))
    return content_search_response(holdings_, request, rest, urls_.base_of(request));
  if (path.starts_with("/text/"))
    return text_response(holdings_, request, rest, urls_.base_of(request));
  return std::nullopt;
}

std::optional<Response> Application::answer_at_once(const Request& request,
                                                    std::string_view path) const {
  if (path == "/healthz") return Response::text(200, "ok");
  if (path == "/login") return access_.log_in(request, urls_.base_of(request));
  // The page's links are relative, and need the slash.
  if (path.empty()) return Response::redirect(urls_.base_of(request) + '/');
  return std::nullopt;
}

std::optional<Response> Application::answer_api(const Request& request, std::string_view path) {
  const std::string base = urls_.base_of(request);
  if (path == "/api/images") return list_images_response(*library_, request, base);
  if (path == "/api/books") return list_books_response(*catalogue_, request, base);
  if (path == "/api/library")
    return library_response(*catalogue_, background_, access_.is_operator(request));
  if (path == "/api/search") return library_search_response(holdings_, request, base);
  if (path == "/api/session") return access_.session(request);
  if (path.starts_with(book_path)) {
    const std::string id(path.substr(book_path.size()));
    if (const auto names = split(id, '/'); names.size() == 2 && names[1] == "thumbnails")
      return thumbnails_response(holdings_, request, names[0], base);
    Response response = book_response(*catalogue_, id, base);
    background_.note_reader(id);
    return response;
  }
  if (!path.starts_with(jobs_path) && path != extract_path) return std::nullopt;
  Response response =
      path == extract_path
          ? extract_images_response(holdings_.context, request, base)
          : jobs_response(holdings_.context, request, path.substr(jobs_path.size()), base);
  if (request.method == "POST") background_.note_new_job();
  return response;
}

}  // namespace platen::server
