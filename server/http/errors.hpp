#pragma once

#include <exception>

#include "server/http/message.hpp"
#include "support/concurrency/lane.hpp"

namespace platen::server {

/// The one place where a fault becomes a status. It logs what the operator has to mend.
Response error_response(const std::exception_ptr& failure);

/// The same with a body of JSON, for clients that parse whatever comes.
Response json_error_response(const std::exception_ptr& failure);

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

/// Hands `work` to a lane, where it is skipped if the client has left. Throws Fault::busy.
void continue_in(Lane& lane, const ExchangePointer& exchange, std::function<void()> work);

}  // namespace platen::server
