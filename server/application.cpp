#include "server/application.hpp"

#include "server/http/errors.hpp"
#include "server/routing/groups.hpp"
#include "server/web/content_security_policy.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

/// Look-ups wait for the disk rather than compute, so there are more than cores.
constexpr std::size_t lookup_slots = 8;
/// Slots that a crowd from one address leaves to the other addresses.
constexpr std::size_t reserved_slots = 2;
/// In work timeouts. Each page of a long book may have to be rendered.
constexpr int whole_book_timeouts = 120;
constexpr std::string_view reading_methods = "GET, HEAD";

std::vector<std::string_view> kinds_of(const RouteTable& table) {
  std::vector<std::string_view> kinds{info_kind};
  for (const RouteGroup& group : table.groups()) kinds.push_back(group.kind);
  return kinds;
}

/// The answer to OPTIONS, or to a method that the path does not take.
Response answer_other_method(const Request& request, std::string_view methods) {
  const std::string allowed = std::string(methods) + ", OPTIONS";
  Response response =
      request.method == "OPTIONS"
          ? Response{.status = 204}
          : Response::text(405,
                           fmt::format("The method is not allowed: use {} or OPTIONS.", methods));
  response.add("Allow", allowed);
  if (request.method != "OPTIONS") return response;
  response.add("Access-Control-Allow-Methods", allowed);
  const std::string_view asked = request.header("Access-Control-Request-Headers");
  response.add("Access-Control-Allow-Headers", std::string(asked.empty() ? "*" : asked));
  response.add("Access-Control-Max-Age", "86400");
  return response;
}

/// A lane in which every connection's request can wait.
Lane::Options lane_for_all(std::string name, std::size_t slots, std::size_t spare_threads,
                           const Settings& settings) {
  return {.name = std::move(name),
          .slots = slots,
          .spare_threads = spare_threads,
          .queue_limit = static_cast<std::size_t>(settings.server.max_connections),
          .reserved_slots = reserved_slots};
}

std::size_t cores_for(const Settings& settings) {
  return settings.work.threads > 0 ? settings.work.threads : available_cores();
}

}  // namespace

Application::Application(const services::Context& context, const Options& options)
    : context_(&context),
      urls_(context.settings.server),
      client_namer_([this](const Request& request) { return urls_.network_of(request); }),
      old_urls_(context.settings.old_urls),
      web_files_(options.web_folder),
      authenticator_(context, urls_, options.admin_token),
      logins_(context),
      routes_({image_routes(), presentation_routes(), text_routes(), search_routes(), book_routes(),
               job_routes(), gallery_routes(), review_routes(), page_routes(), auth_routes(),
               operation_routes()}),
      metrics_(kinds_of(routes_)),
      renders_(context.settings, context.state.scratch()),
      pdfs_(context.settings.server),
      lookups_(lane_for_all("look-ups", lookup_slots, lookup_slots, context.settings)),
      document_lane_(lane_for_all("documents",
                                  std::max<std::size_t>(cores_for(context.settings), 4), 12,
                                  context.settings)),
      searches_(lane_for_all("searches", cores_for(context.settings), 2, context.settings)),
      probes_(lane_for_all("probes", 2, 0, context.settings)),
      // The spare threads hold the books that have given way to another.
      books_({.name = "whole books",
              .spare_threads = 7,
              .queue_limit = 16,
              .memory_budget = std::size_t{64} << 20,
              .low_priority = true,
              .reserved_slots = reserved_slots}),
      cards_({.name = "cards", .queue_limit = 64}),
      passwords_({.name = "passwords", .queue_limit = 64}),
      images_(context, authenticator_, renders_, lookups_),
      dependencies_{&web_files_, &urls_,    &authenticator_, &logins_, &documents_,
                    &pdfs_,      &renders_, &metrics_,       &routes_, renders_.lanes()} {
  dependencies_.lanes.insert(dependencies_.lanes.end(), {&lookups_, &document_lane_, &searches_,
                                                         &probes_, &books_, &cards_, &passwords_});
}

Application::~Application() {
  // Jobs in each lane hand work to the others, so all must be idle before any part goes.
  passwords_.stop();
  books_.stop();
  cards_.stop();
  probes_.stop();
  searches_.stop();
  document_lane_.stop();
  lookups_.stop();
  renders_.stop();
}

void Application::handle(const ExchangePointer& exchange) {
  const Request& request = exchange->request();
  exchange->name_client_by(client_namer_);
  std::string_view path = request.path;
  if (request.is_reading() && old_urls_.are_set()) {
    const std::string base = urls_.base_of(request);
    const auto has_route = [&](std::string_view own_path) {
      Call call{context_, &dependencies_, &request};
      return routes_.find(own_path, call).route != nullptr;
    };
    if (auto address = old_urls_.find(request, base, {prefix(), has_route})) {
      images_.handle(exchange, std::move(*address), base);
      return;
    }
  }
  if (path.starts_with(prefix())) {
    path.remove_prefix(prefix().size());
  } else if (path != "/healthz" && path != "/readyz" && path != "/metrics") {
    // A probe need not know the prefix. Nothing else is found without it.
    path = "/-";
  }

  if (request.is_reading() && (path.starts_with("/iiif/2/") || path.starts_with("/iiif/3/"))) {
    const auto version = path[6] == '2' ? iiif::Version::v2 : iiif::Version::v3;
    images_.handle(exchange, {version, std::string(path.substr(8))}, urls_.base_of(request));
  } else if (request.is_reading() && path.empty()) {
    // The page's links are relative, and need the slash.
    exchange->respond(Response::redirect(urls_.base_of(request) + '/'));
  } else {
    route(exchange, path);
  }
}

void Application::route(const ExchangePointer& exchange, std::string_view path) {
  const Request& request = exchange->request();
  Call call{context_, &dependencies_, &request};
  RouteTable::Match match = routes_.find(path, call);
  if (!match.route) {
    if (match.methods.empty() && (request.is_reading() || path.starts_with("/api/jobs")))
      fail_as_unknown();
    exchange->respond(
        answer_other_method(request, match.methods.empty() ? reading_methods : match.methods));
    return;
  }
  exchange->set_kind(match.group->kind);
  call.urls.base = urls_.base_of(request);
  const RouteLane lane = match.route->lane;
  if (lane == RouteLane::whole_book) exchange->allow_longer(whole_book_timeouts);
  auto answer = [exchange, match = std::move(match), call = std::move(call)]() mutable {
    Response response = RouteTable::answer(match, call);
    add_content_security_policy(response, match.route->pattern, call.urls.base);
    exchange->respond(std::move(response));
  };
  if (lane == RouteLane::at_once) {
    answer();
  } else {
    continue_in(lane_for(lane), exchange, std::move(answer));
  }
}

Lane& Application::lane_for(RouteLane lane) {
  switch (lane) {
    case RouteLane::whole_book: return books_;
    case RouteLane::card: return cards_;
    case RouteLane::password: return passwords_;
    case RouteLane::search: return searches_;
    case RouteLane::probe: return probes_;
    default: return document_lane_;
  }
}

void Application::observe(const Exchange& exchange, const ExchangeOutcome& outcome) {
  metrics_.count(exchange.kind(), outcome);
  if (!context_->settings.log.requests) return;
  const Request& request = exchange.request();
  // Without the query: it may hold the operator's token, and what a reader searches for.
  log::event("request", {{"client", urls_.client_of(request)},
                         {"method", request.method},
                         {"path", request.path},
                         {"status", std::int64_t{outcome.status}},
                         {"bytes", static_cast<std::int64_t>(outcome.bytes)},
                         {"ms", static_cast<double>(outcome.time.count()) / 1000},
                         {"kind", exchange.kind()}});
}

}  // namespace platen::server
