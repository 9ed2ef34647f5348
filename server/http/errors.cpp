#include "server/http/errors.hpp"

#include <algorithm>

#include "iiif/json_writer.hpp"
#include "support/error.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

int status_of(Fault fault) {
  switch (fault) {
    case Fault::bad_request: return 400;
    case Fault::unauthorised: return 401;
    case Fault::not_found: return 404;
    case Fault::conflict: return 409;
    case Fault::gone: return 410;
    case Fault::stale: return 412;
    case Fault::too_many: return 429;
    case Fault::changed:
    case Fault::busy: return 503;
    case Fault::bad_master:
    case Fault::bad_setting:
    case Fault::disk_full:
    case Fault::system: break;
  }
  return 500;
}

}  // namespace

Response error_response(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const Error& error) {
    Response response = Response::text(status_of(error.fault()), error.what());
    if (response.status == 503 || response.status == 429)
      response.add("Retry-After", std::to_string(error.seconds_to_wait()));
    if (response.status == 401) response.add("WWW-Authenticate", "Bearer");
    if (response.status == 500) {
      log::error(error.what());
    } else if (error.fault() == Fault::changed) {
      log::warning(error.what());
    } else {
      log::debug(error.what());
    }
    return response;
  } catch (const std::exception& error) {
    log::error(fmt::format("a request failed unexpectedly: {}", error.what()));
    return Response::text(500, "The server failed unexpectedly; its log has the cause.");
  }
}

Response json_error_response(const std::exception_ptr& failure) {
  Response response = error_response(failure);
  iiif::JsonWriter json;
  json.object("", [&] { json.text("error", trim(response.body->in_memory().value_or(""))); });
  Response rewritten = Response::of(response.status, "application/json", json.take());
  std::ranges::copy_if(response.headers, std::back_inserter(rewritten.headers),
                       [](const auto& header) { return header.first != "Content-Type"; });
  return rewritten;
}

void fail_as_unknown() {
  fail(Fault::not_found, "There is nothing at this address.");
}

void continue_in(Lane& lane, const ExchangePointer& exchange, std::function<void()> work) {
  lane.submit(0, [exchange, work = std::move(work)] {
    if (!exchange->is_abandoned()) respond_on_error(*exchange, work);
  });
}

}  // namespace platen::server
