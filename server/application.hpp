#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "server/images/image_routes.hpp"
#include "server/operations/metrics.hpp"
#include "server/presentation/presentation_cache.hpp"
#include "server/routing/route_table.hpp"
#include "server/urls/old_urls.hpp"
#include "server/urls/public_urls.hpp"
#include "services/downloads/book_pdf.hpp"
#include "services/people/logins.hpp"

namespace platen::server {

/// The server apart from its sockets: it owns the routes, caches and lanes, and hands each request
/// to its route in that route's lane.
class Application {
 public:
  struct Options {
    std::filesystem::path web_folder;
    std::optional<std::string> admin_token;
  };

  /// Throws Fault::bad_setting or Fault::system.
  Application(const services::Context& context, const Options& options);
  ~Application();
  Application(const Application&) = delete;
  Application& operator=(const Application&) = delete;

  /// The Handler of an HttpServer.
  void handle(const ExchangePointer& exchange);
  /// The Observer of an HttpServer: it counts and logs each reply.
  void observe(const Exchange& exchange, const ExchangeOutcome& outcome);

  [[nodiscard]] const std::string& prefix() const { return urls_.prefix(); }
  [[nodiscard]] const std::string& admin_token() const {
    return authenticator_.operators().token();
  }

 private:
  /// `path` follows the prefix.
  void route(const ExchangePointer& exchange, std::string_view path);
  Lane& lane_for(RouteLane lane);

  const services::Context* context_;
  PublicUrls urls_;
  ClientNamer client_namer_;
  OldUrls old_urls_;
  WebFiles web_files_;
  Authenticator authenticator_;
  services::Logins logins_;
  RouteTable routes_;
  Metrics metrics_;
  RenderQueue renders_;
  PresentationCache documents_;
  services::PdfCache pdfs_;
  Lane lookups_;  ///< For the Image API alone.
  Lane document_lane_;
  Lane searches_;
  Lane probes_;
  Lane books_;
  Lane cards_;
  Lane passwords_;
  ImageRoutes images_;
  RouteDependencies dependencies_;
};

}  // namespace platen::server
