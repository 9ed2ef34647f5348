#pragma once

#include <atomic>
#include <string>
#include <unordered_set>
#include <utility>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>

#include "server/http/message.hpp"
#include "server/http/tls.hpp"
#include "server/http/waiting_replies.hpp"
#include "support/concurrency/lane.hpp"
#include "support/settings/settings.hpp"

namespace platen::server {

using Executor = boost::asio::io_context::executor_type;
using Socket = boost::asio::basic_stream_socket<boost::asio::ip::tcp, Executor>;

class Connection;

/// What all connections of a server share.
struct ServerContext {
  Settings::Server settings;
  Handler handler;
  Observer observer;
  std::atomic<std::int64_t> open_connections = 0;
  std::atomic<bool> stopping = false;
  WaitingReplies waiting_replies{static_cast<std::uint64_t>(settings.waiting_replies_mb) << 20};
  /// Reads the bodies that may lie in a bucket. A connection has one piece in it at a time.
  Lane body_reads{{.name = "sending",
                   .slots = 2,
                   .spare_threads = 10,
                   .queue_limit = SIZE_MAX,
                   .reserved_slots = 4}};
};

/// The connections of one I/O thread. Only that thread may use it.
class ConnectionSet {
 public:
  explicit ConnectionSet(ServerContext& server) : server_(&server) {}

  /// Speaks HTTP on the socket until it closes; within TLS unless `tls` is null.
  void serve(Socket socket, TlsContext tls);
  /// Closes the connections that are between requests.
  void close_idle();

 private:
  friend class Connection;
  ServerContext* server_;
  std::unordered_set<Connection*> connections_;
};

/// "host:port", with brackets around an IPv6 address.
std::string authority_of(const boost::asio::ip::tcp::endpoint& endpoint);

}  // namespace platen::server
