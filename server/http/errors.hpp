#pragma once

#include <exception>
#include <string>
#include <string_view>

#include "server/http/message.hpp"
#include "support/concurrency/lane.hpp"

namespace platen::server {

/// A cause as the public may read it: of each absolute path and each URL in a bucket, only the last
/// name is left.
std::string without_server_paths(std::string_view cause);

/// The one place where a fault becomes a status. It logs what the operator has to mend.
Response error_response(const std::exception_ptr& failure);

/// Whether an Accept header names a JSON type, and names no type of text that it likes better.
/// "*/*" does not ask for JSON.
bool asks_for_json(std::string_view accept);

/// Gives a failure that has a `cause` the body {"error": cause}.
void write_cause_as_json(Response& response);

/// Does so if the request asks for JSON, and tells caches either way. The connection calls it for
/// every response that has a `cause`.
void negotiate_error(std::string_view accept, Response& response);

/// Tells caches that the response depends on the request's Accept header.
void vary_by_accept(Response& response);

[[noreturn]] void fail_as_unknown();

/// Runs `work`, and answers with whatever it throws.
template <class Work>
void respond_on_error(Exchange& exchange, const Work& work) {
  try {
    work();
  } catch (...) {
    exchange.respond(error_response(std::current_exception()));
  }
}

/// Hands `work` to a lane, where it takes turns with other clients' work. Once the exchange is
/// abandoned, the work is skipped or ends at its next checkpoint; only a change that has begun is
/// always finished. Throws Fault::busy or Fault::too_many if the lane's queue has no place for it.
void continue_in(Lane& lane, const ExchangePointer& exchange, std::function<void()> work);

}  // namespace platen::server
