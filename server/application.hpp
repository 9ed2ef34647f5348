#pragma once

#include <filesystem>

#include "server/access/operator_access.hpp"
#include "server/background.hpp"
#include "server/http/message.hpp"
#include "server/images/image_routes.hpp"
#include "server/images/render_queue.hpp"
#include "server/pages/web_files.hpp"
#include "server/presentation/presentation_routes.hpp"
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

  [[nodiscard]] const std::string& prefix() const { return urls_.prefix(); }
  [[nodiscard]] const std::string& admin_token() const { return access_.token(); }

 private:
  // `path` follows the prefix. False, or nothing, if no route has it.
  bool route(const ExchangePointer& exchange, std::string_view path);
  std::optional<Response> answer_at_once(const Request& request, std::string_view path) const;
  // These two may wait for the disk.
  std::optional<Response> answer_slowly(const Request& request, std::string_view path);
  std::optional<Response> answer_api(const Request& request, std::string_view path);

  PublicUrls urls_;
  const store::LibraryFolder* library_;
  store::Catalogue* catalogue_;
  WebFiles web_files_;
  OperatorAccess access_;
  Background background_;
  store::PageFinder pages_;
  RenderQueue renders_;
  Lane lookups_;
  Lane books_;
  Lane cards_;
  ImageRoutes images_;
  Holdings holdings_;
  PresentationRoutes presentation_;
};

}  // namespace platen::server
