#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "server/http/message.hpp"
#include "support/settings/settings.hpp"

namespace platen::server {

/// Listens on a socket, shares the connections out among its I/O threads, and gives each request to
/// a Handler.
class HttpServer {
 public:
  /// Binds the address. Throws Fault::bad_setting if it is malformed, Fault::system if it is taken.
  HttpServer(const Settings::Server& settings, std::size_t threads, Handler handler,
             Observer observer);
  ~HttpServer();
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;

  /// "host:port" to reach the server from this machine, with the port that was given out.
  [[nodiscard]] std::string authority() const;

  /// Serves until SIGTERM or SIGINT. Then it accepts nothing more, and returns when the requests
  /// under way are answered, the shutdown timeout has passed, or a second signal comes.
  void run();

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
};

}  // namespace platen::server
