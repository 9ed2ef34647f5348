#include "server/http/http_server.hpp"

#include <chrono>
#include <csignal>
#include <list>
#include <thread>

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>

#include "server/http/connection.hpp"
#include "support/error.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

namespace asio = boost::asio;
using asio::ip::tcp;
using boost::system::error_code;
using Clock = std::chrono::steady_clock;

tcp::endpoint parse_listen(asio::io_context& context, std::string_view listen) {
  const auto colon = listen.rfind(':');
  const auto port =
      colon == std::string_view::npos ? std::nullopt : parse_integer(listen.substr(colon + 1));
  if (!port || *port < 0 || *port > 65535) {
    fail(Fault::bad_setting, "server.listen must be HOST:PORT, such as 127.0.0.1:8182, not \"{}\"",
         listen);
  }
  const std::string_view host = trim(listen.substr(0, colon), "[]");
  error_code error;
  const auto found =
      tcp::resolver(context).resolve(host.empty() ? "0.0.0.0" : host, std::to_string(*port),
                                     tcp::resolver::numeric_service, error);
  if (error || found.empty()) {
    fail(Fault::bad_setting, "server.listen names \"{}\", which is not an address: {}", host,
         error.message());
  }
  for (const auto& entry : found) {
    if (entry.endpoint().address().is_v4()) return entry.endpoint();
  }
  return found.begin()->endpoint();
}

/// A connection stays on one thread, so it needs no lock.
struct IoThread {
  explicit IoThread(ServerContext& server) : connections(server) {}
  ~IoThread() { context.stop(); }
  IoThread(const IoThread&) = delete;
  IoThread& operator=(const IoThread&) = delete;

  ConnectionSet connections;  // Outlives the context, which owns the connections.
  asio::io_context context{1};
  /// Makes the context open its descriptors now. Later there may be none, which would be fatal.
  asio::steady_timer opener{context};
  asio::executor_work_guard<Executor> keep_running{context.get_executor()};
  std::jthread thread{[this] { context.run(); }};
};

}  // namespace

class HttpServer::Listener {
 public:
  Listener(const Settings::Server& settings, std::size_t threads, Handler handler,
           Observer observer)
      : server_{settings, std::move(handler), std::move(observer)}, certificate_(settings) {
    const tcp::endpoint endpoint = parse_listen(context_, settings.listen);
    try {
      acceptor_.open(endpoint.protocol());
      acceptor_.set_option(tcp::acceptor::reuse_address(true));
      acceptor_.bind(endpoint);
      acceptor_.listen();
    } catch (const boost::system::system_error& error) {
      fail(Fault::system, "cannot listen on {}: {}; choose another address with --listen",
           settings.listen, error.code().message());
    }
    while (threads_.size() < threads) threads_.emplace_back(server_);
  }

  [[nodiscard]] std::string authority() const {
    tcp::endpoint endpoint = acceptor_.local_endpoint();
    if (endpoint.address().is_unspecified()) endpoint.address(asio::ip::address_v4::loopback());
    return authority_of(endpoint);
  }

  void run() {
    accept();
    signals_.async_wait([this](const error_code&, int) { shut_down(); });
    context_.run();
    threads_.clear();
  }

 private:
  void accept() {
    threads_.splice(threads_.end(), threads_, threads_.begin());
    IoThread& next = threads_.front();
    acceptor_.async_accept(
        next.context.get_executor(), [&](const error_code& error, Socket socket) {
          if (server_.stopping) return;
          if (error) {  // Out of file descriptors, as a rule: trying again at once would spin.
            log::warning("cannot accept a connection: " + error.message());
            timer_.expires_after(std::chrono::milliseconds(250));
            timer_.async_wait([this](const error_code&) {
              if (!server_.stopping) accept();
            });
            return;
          }
          asio::post(next.context,
                     [&next, accepted = std::move(socket), tls = certificate_.context()]() mutable {
                       next.connections.serve(std::move(accepted), std::move(tls));
                     });
          accept();
        });
  }

  void shut_down() {
    log::info("stopping");
    server_.stopping = true;
    acceptor_.close();
    for (IoThread& thread : threads_) {
      asio::post(thread.context, [&thread] { thread.connections.close_idle(); });
    }
    signals_.async_wait([this](const error_code&, int) { context_.stop(); });
    stop_when_drained(Clock::now() +
                      std::chrono::seconds(server_.settings.shutdown_timeout_seconds));
  }

  void stop_when_drained(Clock::time_point deadline) {
    timer_.expires_after(std::chrono::milliseconds(5));
    timer_.async_wait([this, deadline](const error_code&) {
      if (server_.open_connections == 0 || Clock::now() >= deadline) {
        context_.stop();
      } else {
        stop_when_drained(deadline);
      }
    });
  }

  ServerContext server_;
  Certificate certificate_;
  std::list<IoThread> threads_;
  asio::io_context context_{1};
  tcp::acceptor acceptor_{context_};
  asio::steady_timer timer_{context_};
  asio::signal_set signals_{context_, SIGTERM, SIGINT};
};

HttpServer::HttpServer(const Settings::Server& settings, std::size_t threads, Handler handler,
                       Observer observer)
    : listener_(
          std::make_unique<Listener>(settings, threads, std::move(handler), std::move(observer))) {}

HttpServer::~HttpServer() = default;

std::string HttpServer::authority() const {
  return listener_->authority();
}

void HttpServer::run() {
  listener_->run();
}

}  // namespace platen::server
