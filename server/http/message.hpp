#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/io/byte_source.hpp"

namespace platen {
class Spool;
}

namespace platen::server {

/// A request as handlers see it, with its whole body.
struct Request {
  std::string method;
  std::string path;                                          ///< Still percent-encoded.
  std::string query;                                         ///< Likewise, without the `?`.
  std::vector<std::pair<std::string, std::string>> headers;  ///< Repeated ones are joined.
  std::string peer;                                          ///< The client's IP address.
  std::string local_authority;                               ///< The address and port it reached.
  std::string body;
  bool is_secure = false;  ///< It has come over TLS.

  [[nodiscard]] bool is_reading() const { return method == "GET" || method == "HEAD"; }
  /// Empty if absent.
  [[nodiscard]] std::string_view header(std::string_view name) const;
  /// From the query, as `parameter_in` reads it.
  [[nodiscard]] std::optional<std::string> parameter(std::string_view name) const;
  /// From the Authorization header; empty if there is none.
  [[nodiscard]] std::string_view bearer_token() const;
  /// The values of all cookies with this name.
  [[nodiscard]] std::vector<std::string_view> cookies(std::string_view name) const;
};

constexpr std::string_view html_type = "text/html; charset=utf-8";

/// A reply as handlers write it. The connection adds Date, Content-Length and the CORS headers, and
/// drops the body for HEAD.
struct Response {
  int status = 200;
  std::vector<std::pair<std::string_view, std::string>> headers;  ///< The names are literals.
  std::shared_ptr<const ByteSource> body;
  /// Where the body keeps bytes of its own, if it is not a Spool itself.
  std::shared_ptr<const Spool> spool;
  /// For a failure whose body is text or HTML: the sentence that a client of JSON gets instead.
  std::string cause;

  static Response of(int status, std::string_view media_type, std::string body);
  /// A sentence that no cache keeps.
  static Response text(int status, std::string_view sentence);
  static Response redirect(std::string location);

  void add(std::string_view name, std::string value) {
    headers.emplace_back(name, std::move(value));
  }
  /// Empty if absent.
  [[nodiscard]] std::string_view header(std::string_view name) const;
  /// Forbids shared caches to keep it, and ties it to the caller's credentials.
  void keep_private();
};

/// Names the client that has sent a request, for sharing the server fairly.
using ClientNamer = std::function<std::string(const Request&)>;

/// A request on its way to an answer, which any thread may give, at once or later.
class Exchange {
 public:
  /// The connection gives up on the answer after `timeout`.
  Exchange(Request request, std::chrono::seconds timeout)
      : request_(std::move(request)), timeout_(timeout) {}

  [[nodiscard]] const Request& request() const { return request_; }
  void respond(Response response);
  /// Makes the response private, whatever it will be. Not while another thread may respond.
  void keep_private() { is_private_ = true; }
  /// For the metrics and the log. It is a literal, and is set on the connection's thread.
  void set_kind(std::string_view kind) { kind_ = kind; }
  [[nodiscard]] std::string_view kind() const { return kind_; }
  /// `namer` must outlive the exchange's work. It is asked only for requests that wait.
  void name_client_by(const ClientNamer& namer) { namer_ = &namer; }
  [[nodiscard]] std::string client() const { return namer_ ? (*namer_)(request_) : request_.peer; }
  /// For work that is long by nature: it may take this many times the usual timeout.
  void allow_longer(int factor) { timeout_factor_ = factor; }
  /// True once the client seems to have left, the time is up, or the server has stopped.
  [[nodiscard]] bool is_abandoned() const { return abandoned_; }
  /// Lifts the timeout, since an answer of "too late" must mean that nothing was changed. False if
  /// the exchange is abandoned already.
  bool begin_change();

  // For the connection:

  /// The response if there is one. If not, `wake` is called when there is.
  std::optional<Response> take_response(std::function<void()> wake);
  /// `wake` is not called after this returns.
  void abandon();
  [[nodiscard]] std::chrono::seconds timeout() const { return timeout_ * timeout_factor_.load(); }
  /// Abandons it and returns true, unless it has its response or has begun a change.
  bool time_out();

 private:
  const Request request_;
  const std::chrono::seconds timeout_;
  std::atomic<int> timeout_factor_ = 1;
  const ClientNamer* namer_ = nullptr;
  std::mutex mutex_;
  std::optional<Response> response_;
  std::function<void()> wake_;
  std::atomic<bool> abandoned_ = false;
  bool has_begun_change_ = false;
  bool is_private_ = false;
  std::string_view kind_ = "other";
};

using ExchangePointer = std::shared_ptr<Exchange>;

/// Takes each request. It runs on an I/O thread, so it must not wait for anything, and it may throw
/// instead of responding.
using Handler = std::function<void(const ExchangePointer&)>;

/// How an exchange has ended, for the metrics and the log.
struct ExchangeOutcome {
  int status = 499;  ///< As nginx logs a client that has left before the answer.
  std::uint64_t bytes = 0;
  std::chrono::microseconds time{};  ///< Until the response was ready.
};

/// Learns how each exchange has ended. It runs on an I/O thread too, and must not throw.
using Observer = std::function<void(const Exchange&, const ExchangeOutcome&)>;

}  // namespace platen::server
