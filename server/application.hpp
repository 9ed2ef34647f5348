#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "server/access/logins.hpp"
#include "server/images/image_routes.hpp"
#include "server/operations/metrics.hpp"
#include "server/presentation/book_pdf.hpp"
#include "server/presentation/presentation_cache.hpp"
#include "server/routing/route_table.hpp"
#include "server/urls/old_urls.hpp"
#include "server/urls/public_urls.hpp"

namespace platen::server {

/// Owns the parts of a server, and routes each request to one.
class Application {
 public:
  struct Options {
    std::filesystem::path web_folder;
    bool should_index = true;
    std::optional<std::string> admin_token;
  };

  /// Throws Fault::bad_setting or Fault::system.
  Application(const indexer::Context& context, const Options& options);
  ~Application();
  Application(const Application&) = delete;
  Application& operator=(const Application&) = delete;

  void start_indexing() { background_.start(); }

  /// A Handler.
  void handle(const ExchangePointer& exchange);
  /// An Observer.
  void observe(const Exchange& exchange, const Delivery& delivery);

  [[nodiscard]] const std::string& prefix() const { return urls_.prefix(); }
  [[nodiscard]] const std::string& admin_token() const { return operators_.token(); }

 private:
  /// `path` follows the prefix.
  void route(const ExchangePointer& exchange, std::string_view path);
  Lane& lane_for(Pace pace);

  bool logs_requests_;
  PublicUrls urls_;
  ClientNamer client_namer_;
  OldUrls old_urls_;
  WebFiles web_files_;
  OperatorAccess operators_;
  Gate gate_;
  Logins logins_;
  RouteTable routes_;
  Metrics metrics_;
  Background background_;
  store::PageFinder pages_;
  RenderQueue renders_;
  PresentationCache documents_;
  BookPdfs pdfs_;
  Lane lookups_;  ///< For the Image API alone.
  Lane document_lane_;
  Lane searches_;
  Lane probes_;
  Lane books_;
  Lane cards_;
  Lane passwords_;
  ImageRoutes images_;
  Holdings holdings_;
  Parts parts_;
};

}  // namespace platen::server
