#pragma once

#include <filesystem>

#include "server/http/message.hpp"
#include "server/images/image_routes.hpp"
#include "server/images/render_queue.hpp"
#include "server/pages/web_files.hpp"
#include "server/urls/public_urls.hpp"
#include "store/library/open_masters.hpp"
#include "support/settings/settings.hpp"

namespace platen::server {

struct Folders {
  std::filesystem::path scratch;
  std::filesystem::path web;
};

/// Owns the parts of a server, and routes each request to one.
class Application {
 public:
  /// Throws Fault::bad_setting or Fault::system.
  Application(const Settings& settings, store::LibraryFolder library, const Folders& folders);
  ~Application();
  Application(const Application&) = delete;
  Application& operator=(const Application&) = delete;

  /// A Handler.
  void handle(const ExchangePointer& exchange);

  [[nodiscard]] const std::string& prefix() const { return urls_.prefix(); }

 private:
  /// `path` follows the prefix. False if no route has it.
  bool route(const ExchangePointer& exchange, std::string_view path);

  PublicUrls urls_;
  store::LibraryFolder library_;
  WebFiles web_files_;
  imaging::PixelCaches pixel_caches_;
  store::OpenMasters masters_;
  RenderQueue renders_;
  Lane lookups_;
  ImageRoutes images_;
};

}  // namespace platen::server
