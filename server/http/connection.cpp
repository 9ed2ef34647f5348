#include "server/http/connection.hpp"

#include <array>
#include <chrono>

#include <boost/asio/as_tuple.hpp>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/basic_stream.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <poll.h>
#include <sys/sendfile.h>

#include "server/http/conditions.hpp"
#include "server/http/errors.hpp"
#include "server/http/wire.hpp"
#include "support/error.hpp"
#include "support/io/spool.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::server {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace http = beast::http;

namespace {

template <class Value>
using Task = asio::awaitable<Value, Executor>;
using Parser = http::request_parser<http::string_body>;
using Seconds = std::chrono::seconds;
using Clock = std::chrono::steady_clock;
using Stream = beast::basic_stream<asio::ip::tcp, Executor>;
using Transfer = Task<std::tuple<beast::error_code, std::size_t>>;

/// Awaits an operation, and gives its error as a value.
constexpr auto with_error = asio::as_tuple(asio::use_awaitable_t<Executor>{});

constexpr std::uint64_t most_body_bytes = 65'536;
/// The send timeout is for this many bytes, so that a long download to a slow reader may finish.
constexpr std::size_t send_chunk = std::size_t{128} * 1024;
constexpr std::chrono::milliseconds departure_check{100};
constexpr std::string_view continue_line = "HTTP/1.1 100 Continue\r\n\r\n";

asio::ip::address unmapped(const asio::ip::address& address) {
  if (!address.is_v6() || !address.to_v6().is_v4_mapped()) return address;
  return asio::ip::make_address_v4(asio::ip::v4_mapped, address.to_v6());
}

/// Nothing if the client has left, or was too slow.
std::optional<Response> response_to_malformed(const beast::error_code& error) {
  if (error == http::error::header_limit || error == http::error::buffer_overflow) {
    return Response::text(431, "The request's address and headers are too long.");
  }
  if (error == http::error::body_limit)
    return Response::text(413, "The request's body is too long.");
  if (error.category() != make_error_code(http::error::bad_method).category() ||
      error == http::error::end_of_stream || error == http::error::partial_message) {
    return std::nullopt;
  }
  return Response::text(400, "The request is not valid HTTP/1.1: " + error.message() + ".");
}

bool expects_continue(const Parser::value_type& message) {
  return message.version() >= 11 && beast::iequals(message[http::field::expect], "100-continue");
}

bool has_conditions(const Parser::value_type& message) {
  return std::ranges::any_of(message, [](const auto& field) {
    return field.name() == http::field::range || field.name() == http::field::if_match ||
           field.name() == http::field::if_unmodified_since;
  });
}

/// Logged, since a request that takes so long is the operator's to look into.
Response timeout_response(const Exchange& exchange) {
  const auto seconds = exchange.timeout().count();
  log::warning(fmt::format("{} was not answered within {} s; see server.work_timeout_seconds",
                           exchange.request().path, seconds));
  Response response =
      Response::text(503, fmt::format("The server could not answer within {} s.", seconds));
  response.add("Retry-After", "1");
  return response;
}

}  // namespace

class Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(Socket socket, TlsContext tls, ConnectionSet& set)
      : stream_(std::move(socket)),
        tls_context_(std::move(tls)),
        timer_(stream_.get_executor()),
        set_(&set),
        server_(set.server_),
        is_over_limit_(++server_->open_connections > server_->settings.max_connections) {
    set_->connections_.insert(this);
  }
  ~Connection() {
    if (exchange_) exchange_->abandon();
    set_->connections_.erase(this);
    --server_->open_connections;
  }
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  void close_if_idle() {
    if (is_idle_) stream_.close();
  }

  static Task<void> run(std::shared_ptr<Connection> self) {
    if (!self->read_addresses()) co_return;
    if (self->tls_context_) {
      // A handshake only to say 503 would add to the load.
      if (self->is_over_limit_) co_return;
      if (!co_await self->shake_hands()) co_return;
    }
    if (self->is_over_limit_) {
      Response response = Response::text(503, "The server has too many connections.");
      response.add("Retry-After", "1");
      co_await self->refuse(std::move(response));
      co_return;
    }
    Seconds patience(self->server_->settings.request_timeout_seconds);
    while (co_await self->wait_for_request(patience)) {
      if (!co_await self->serve_request()) break;
      patience = Seconds(self->server_->settings.idle_timeout_seconds);
    }
    if (self->tls_) {
      self->stream_.expires_after(Seconds(1));
      co_await self->tls_->async_shutdown(with_error);
    }
  }

 private:
  /// Starts a read or a write on the socket, or on the TLS over it.
  template <class Start>
  Transfer transfer(const Start& start) {
    return tls_ ? start(*tls_) : start(stream_);
  }

  Transfer read_some(std::size_t most) {
    return transfer(
        [&](auto& stream) { return stream.async_read_some(buffer_.prepare(most), with_error); });
  }

  Task<bool> shake_hands() {
    stream_.expires_after(Seconds(server_->settings.request_timeout_seconds));
    is_idle_ = true;
    tls_ = std::make_unique<asio::ssl::stream<Stream&>>(stream_, *tls_context_);
    const auto [error] = co_await tls_->async_handshake(asio::ssl::stream_base::server, with_error);
    is_idle_ = false;
    co_return !error;
  }

  bool read_addresses() {
    beast::error_code error;
    std::ignore = stream_.socket().set_option(asio::ip::tcp::no_delay(true), error);
    std::ignore = stream_.socket().native_non_blocking(true, error);
    local_authority_ = authority_of(stream_.socket().local_endpoint(error));
    peer_ = unmapped(stream_.socket().remote_endpoint(error).address()).to_string();
    return !error;
  }

  Task<bool> wait_for_request(Seconds patience) {
    if (buffer_.size() > 0) co_return true;
    if (server_->stopping) co_return false;
    stream_.expires_after(patience);
    is_idle_ = true;
    const auto [error, count] = co_await read_some(2048);
    is_idle_ = false;
    buffer_.commit(count);
    co_return !error;
  }

  /// True if the connection stays open.
  Task<bool> serve_request() {
    Parser parser;
    parser.header_limit(static_cast<std::uint32_t>(server_->settings.max_header_bytes));
    parser.body_limit(most_body_bytes);
    // Nearly every request arrives in one piece, and then needs no timer and no waiting.
    beast::error_code error;
    std::size_t count = parser.put(buffer_.data(), error);
    buffer_.consume(count);
    if (!parser.is_done()) {
      // One deadline for the whole request, so that a trickle of bytes cannot hold the connection.
      stream_.expires_after(Seconds(server_->settings.request_timeout_seconds));
    }
    if (error == http::error::need_more) {
      std::size_t more = 0;
      std::tie(error, more) = co_await transfer([&](auto& stream) {
        return http::async_read_header(stream, buffer_, parser, with_error);
      });
      count += more;
    }
    // Beast applies its limit to the first line and to the rest apart.
    if (!error && std::cmp_greater(count, server_->settings.max_header_bytes)) {
      error = http::error::header_limit;
    }
    if (!error && !parser.is_done() && expects_continue(parser.get())) {
      std::tie(error, count) = co_await transfer([](auto& stream) {
        return asio::async_write(stream, asio::buffer(continue_line), with_error);
      });
    }
    if (!error && !parser.is_done()) {
      std::tie(error, count) = co_await transfer(
          [&](auto& stream) { return http::async_read(stream, buffer_, parser, with_error); });
    }
    if (error) {
      if (auto response = response_to_malformed(error)) {
        negotiate_error(parser.get()[http::field::accept], *response);
        co_await refuse(std::move(*response));
      }
      co_return false;
    }

    const auto& message = parser.get();
    const auto start = Clock::now();
    exchange_ = std::make_shared<Exchange>(to_request(message), work_timeout());
    respond_on_error(*exchange_, [&] {
      check_request(exchange_->request(), message.version() >= 11);
      server_->handler(exchange_);
    });
    std::optional<Response> response = exchange_->take_response(nullptr);
    if (!response) response = co_await wait_for_response(true);
    const bool headers_only = message.method() == http::verb::head;
    std::shared_ptr<void> scratch_held;
    if (response) {
      if (has_conditions(message)) apply_conditions(exchange_->request(), *response);
      if (!headers_only) scratch_held = admit(*response);
      if (!response->cause.empty())
        negotiate_error(exchange_->request().header("Accept"), *response);
    }
    ExchangeOutcome outcome{
        .time = std::chrono::duration_cast<std::chrono::microseconds>(Clock::now() - start)};
    if (response) outcome.status = response->status;
    if (response && response->body && !headers_only) outcome.bytes = response->body->size();
    server_->observer(*exchange_, outcome);
    if (!response) co_return false;
    const ExchangePointer answered = std::exchange(exchange_, nullptr);

    const bool keep_alive = message.keep_alive() && !server_->stopping;
    const bool sent = co_await send(std::move(*response), keep_alive, headers_only, answered.get());
    co_return sent&& keep_alive;
  }

  [[nodiscard]] Request to_request(const Parser::value_type& message) const {
    Request request{.method = message.method_string(),
                    .peer = peer_,
                    .local_authority = local_authority_,
                    .body = message.body(),
                    .is_secure = tls_ != nullptr};
    for (const auto& field : message) add_header(request, field.name_string(), field.value());
    set_target(request, message.target());
    return request;
  }

  [[nodiscard]] Seconds work_timeout() const {
    return Seconds(server_->settings.work_timeout_seconds);
  }

  /// Counts the response's scratch space until the result is dropped, or makes it a refusal.
  std::shared_ptr<void> admit(Response& response) {
    const bool is_small = !response.body || response.body->size() <= Spool::memory_limit;
    if (is_small && !response.spool) return nullptr;
    try {
      return server_->waiting_replies.admit(*exchange_, response);
    } catch (const Error&) {
      response = error_response(std::current_exception());
      return nullptr;
    }
  }

  /// Nothing if the client leaves first. `is_unanswered` is false once a reply has begun.
  Task<std::optional<Response>> wait_for_response(bool is_unanswered) {
    const auto start = Clock::now();
    const auto wake = [executor = stream_.get_executor(), weak = weak_from_this()] {
      asio::post(executor, [weak] {
        if (const auto self = weak.lock()) self->timer_.cancel();
      });
    };
    for (bool has_waited = false;; has_waited = true) {
      if (auto response = exchange_->take_response(wake)) co_return response;
      if (has_waited && has_client_left(is_unanswered)) co_return std::nullopt;
      if (Clock::now() - start >= exchange_->timeout() && exchange_->time_out())
        co_return timeout_response(*exchange_);
      timer_.expires_after(departure_check);
      co_await timer_.async_wait(with_error);
    }
  }

  /// A client that closed only its sending side still reads. The two look alike until something is
  /// sent, so this sends what every reply starts with; one that has left answers with a reset.
  bool has_client_left(bool is_unanswered) {
    pollfd probe{stream_.socket().native_handle(), POLLRDHUP, 0};
    if (poll(&probe, 1, 0) <= 0) return false;
    if (is_unanswered && tls_) return true;
    if (is_unanswered && head_bytes_sent_ == 0) {
      head_bytes_sent_ =
          std::max<ssize_t>(::send(probe.fd, "HTTP/", 5, MSG_NOSIGNAL | MSG_DONTWAIT), 0);
      poll(&probe, 1, 0);
    }
    return (probe.revents & (POLLERR | POLLHUP)) != 0;
  }

  /// A piece of a body whose reading may wait, which an I/O thread must not. Null if it cannot be
  /// read or the client leaves.
  Task<std::shared_ptr<const ByteSource>> read_in_lane(const Exchange& answered,
                                                       std::shared_ptr<const ByteSource> body,
                                                       std::uint64_t offset, std::size_t count) {
    exchange_ = std::make_shared<Exchange>(
        Request{.method = "GET", .path = answered.request().path, .peer = answered.client()},
        answered.timeout());
    continue_in(server_->body_reads, exchange_,
                [reading = exchange_, source = std::move(body), offset, count] {
                  reading->respond(Response::of(200, "", source->read(offset, count)));
                });
    const std::optional<Response> piece = co_await wait_for_response(false);
    std::exchange(exchange_, nullptr)->abandon();
    if (piece && piece->status == 200) co_return piece->body;
    if (piece) {
      log::warning(fmt::format("the reply to {} is cut short: {}", answered.request().path,
                               trim(piece->body->in_memory().value_or(""))));
    }
    co_return nullptr;
  }

  /// `answered` may be null if the body is in memory.
  Task<bool> send(Response response, bool keep_alive, bool headers_only, const Exchange* answered) {
    std::string head = response_head(response, keep_alive);
    head.erase(0, std::exchange(head_bytes_sent_, 0));
    const std::uint64_t length = response.body && !headers_only ? response.body->size() : 0;
    std::string from_file;
    std::shared_ptr<const ByteSource> from_lane;
    std::uint64_t sent =
        length > 0 && length <= 2 * send_chunk ? send_from_file(head, *response.body) : 0;
    for (; sent < length || !head.empty(); head.clear()) {
      const std::size_t count = std::min<std::uint64_t>(length - sent, send_chunk);
      std::string_view chunk;
      if (count == 0) {
        // Only the head is left.
      } else if (const auto memory = response.body->in_memory()) {
        chunk = memory->substr(sent, count);
      } else if (response.body->in_file()) {
        chunk = from_file = response.body->read(sent, count);
      } else {
        from_lane = co_await read_in_lane(*answered, response.body, sent, count);
        if (!from_lane) co_return false;
        chunk = from_lane->in_memory().value_or("");
      }
      sent += count;
      std::array<asio::const_buffer, 2> buffers{asio::buffer(head), asio::buffer(chunk)};
      // A long reply takes turns with the thread's other connections.
      if (count == length && !tls_ && send_without_waiting(buffers)) co_return true;
      stream_.expires_after(Seconds(server_->settings.send_timeout_seconds));
      // Asio's own condition would write 64 KB at a time.
      const auto in_one_go = [](const beast::error_code& error, std::size_t) {
        return error ? 0 : 2 * send_chunk;
      };
      const auto [error, written] = co_await transfer(
          [&](auto& stream) { return asio::async_write(stream, buffers, in_one_go, with_error); });
      if (error) co_return false;
    }
    co_return true;
  }

  /// As much as the socket accepts at once, if the body lies in a file. Takes that off `head`, and
  /// returns how much of the body has gone.
  std::uint64_t send_from_file(std::string& head, const ByteSource& body) {
    const auto place = body.in_file();
    if (!place || tls_) return 0;
    const int socket = stream_.socket().native_handle();
    head.erase(0, std::max<ssize_t>(::send(socket, head.data(), head.size(),
                                           MSG_NOSIGNAL | MSG_DONTWAIT | MSG_MORE),
                                    0));
    auto offset = static_cast<off_t>(place->offset);
    return head.empty()
               ? std::max<ssize_t>(sendfile(socket, place->descriptor, &offset, body.size()), 0)
               : 0;
  }

  /// Takes what the socket accepts off the buffers. True if that is all.
  bool send_without_waiting(std::array<asio::const_buffer, 2>& buffers) {
    std::array<iovec, 2> parts{};
    for (std::size_t i = 0; i < parts.size(); ++i) {
      parts.at(i) = {const_cast<void*>(buffers.at(i).data()), buffers.at(i).size()};
    }
    const msghdr message{.msg_iov = parts.data(), .msg_iovlen = parts.size()};
    const std::size_t sent = std::max<ssize_t>(
        sendmsg(stream_.socket().native_handle(), &message, MSG_NOSIGNAL | MSG_DONTWAIT), 0);
    buffers[1] += sent - std::min(sent, buffers[0].size());
    buffers[0] += sent;
    return asio::buffer_size(buffers) == 0;
  }

  /// Answers, then reads on for a moment: closing with bytes unread would discard the answer.
  Task<void> refuse(Response response) {
    if (!co_await send(std::move(response), false, false, nullptr)) co_return;
    beast::error_code error;
    std::ignore = stream_.socket().shutdown(Socket::shutdown_send, error);
    stream_.expires_after(Seconds(1));
    buffer_.clear();
    while (!error) {
      error = std::get<0>(co_await read_some(16384));
    }
  }

  Stream stream_;
  TlsContext tls_context_;
  std::unique_ptr<asio::ssl::stream<Stream&>> tls_;
  asio::steady_timer::rebind_executor<Executor>::other timer_;
  beast::flat_buffer buffer_{std::size_t{2} << 20};
  ConnectionSet* set_;
  ServerContext* server_;
  std::string peer_;
  std::string local_authority_;
  ExchangePointer exchange_;  ///< While it has no answer.
  std::size_t head_bytes_sent_ = 0;
  bool is_over_limit_;
  bool is_idle_ = false;
};

void ConnectionSet::serve(Socket socket, TlsContext tls) {
  const Executor executor = socket.get_executor();
  asio::co_spawn(
      executor,
      Connection::run(std::make_shared<Connection>(std::move(socket), std::move(tls), *this)),
      [](const std::exception_ptr& failure) {
        try {
          if (failure) std::rethrow_exception(failure);
        } catch (const std::exception& error) {
          log::error(std::string("a connection failed: ") + error.what());
        }
      });
}

void ConnectionSet::close_idle() {
  for (Connection* connection : connections_) connection->close_if_idle();
}

std::string authority_of(const asio::ip::tcp::endpoint& endpoint) {
  const asio::ip::address address = unmapped(endpoint.address());
  const std::string host = address.is_v6() ? '[' + address.to_string() + ']' : address.to_string();
  return host + ':' + std::to_string(endpoint.port());
}

}  // namespace platen::server
