#include "server/http/errors.hpp"

#include <algorithm>
#include <charconv>

#include "server/schema/shared_types.hpp"
#include "support/error.hpp"
#include "support/io/spool.hpp"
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
    case Fault::damaged_file:
    case Fault::bad_setting:
    case Fault::disk_full:
    case Fault::system: break;
  }
  return 500;
}

bool starts_path(std::string_view text, std::size_t at) {
  if (at > 0 && !contains(" \t\n\"'`([<=", text.substr(at - 1, 1))) return false;
  const std::string_view rest = text.substr(at);
  return rest.starts_with("s3://") || rest.starts_with("file://") ||
         (rest.size() > 1 && rest[0] == '/' && rest[1] != ' ');
}

/// The faults of the caller's own making quote the request, and name the server's URLs.
std::string public_cause_of(const Error& error) {
  const bool is_callers =
      error.fault() == Fault::bad_request || error.fault() == Fault::unauthorised;
  return is_callers ? error.what() : without_server_paths(error.what());
}

/// The q of an entry in an Accept header, which has been split at its semicolons.
double weight_of(const std::vector<std::string_view>& parts) {
  double weight = 1;
  for (std::string_view part : parts) {
    part = trim(part);
    if (part.starts_with("q=")) std::from_chars(part.data() + 2, part.data() + part.size(), weight);
  }
  return weight;
}

}  // namespace

std::string without_server_paths(std::string_view cause) {
  std::string shown;
  for (std::size_t at = 0; at < cause.size(); ++at) {
    if (starts_path(cause, at)) {
      // A folder's name may hold spaces and commas, so a path is taken to reach as far as it can.
      const std::size_t end = std::min(cause.find(": ", at), cause.find('\n', at));
      at = cause.substr(0, end).rfind('/');
      shown += "...";
    }
    shown += cause[at];
  }
  return shown;
}

Response error_response(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const Error& error) {
    const std::string cause = public_cause_of(error);
    Response response = Response::text(status_of(error.fault()), cause);
    if (response.status == 503 || response.status == 429)
      response.add("Retry-After", std::to_string(error.seconds_to_wait()));
    if (response.status == 401) response.add("WWW-Authenticate", "Bearer");
    if (response.status == 500) {
      log::error(error.what());
    } else if (error.fault() == Fault::changed ||
               (cause != error.what() && response.status != 404)) {
      log::warning(error.what());
    } else {
      log::debug(error.what());
    }
    return response;
  } catch (const std::bad_alloc&) {
    log::error("a request failed: the server has run out of memory");
    Response response = Response::text(503, "The server has run out of memory.");
    response.add("Retry-After", "5");
    return response;
  } catch (const std::exception& error) {
    log::error(fmt::format("a request failed unexpectedly: {}", error.what()));
    return Response::text(500, "The server failed unexpectedly; its log has the cause.");
  }
}

bool asks_for_json(std::string_view accept) {
  double for_json = 0;
  double for_text = 0;
  const std::string entries = to_lower(accept);
  for (const std::string_view entry : split(entries, ',')) {
    const std::vector<std::string_view> parts = split(entry, ';');
    const std::string_view type = trim(parts.front());
    if (type == "application/json" || type.ends_with("+json"))
      for_json = std::max(for_json, weight_of(parts));
    if (type.starts_with("text/")) for_text = std::max(for_text, weight_of(parts));
  }
  return for_json > 0 && for_json >= for_text;
}

void write_cause_as_json(Response& response) {
  const ErrorReply reply{std::exchange(response.cause, "")};
  response.body = std::make_shared<const Spool>(Spool::holding(Fields::to_json(reply).json));
  std::erase_if(response.headers,
                [](const auto& header) { return header.first == "Content-Type"; });
  response.add("Content-Type", "application/json");
}

void negotiate_error(std::string_view accept, Response& response) {
  if (asks_for_json(accept)) write_cause_as_json(response);
  vary_by_accept(response);
}

void vary_by_accept(Response& response) {
  for (auto& [name, value] : response.headers) {
    if (name != "Vary") continue;
    const auto is_accept = [](std::string_view each) { return trim(each) == "Accept"; };
    if (std::ranges::none_of(split(value, ','), is_accept)) value += ", Accept";
    return;
  }
  response.add("Vary", "Accept");
}

void fail_as_unknown() {
  fail(Fault::not_found, "There is nothing at this address.");
}

void continue_in(Lane& lane, const ExchangePointer& exchange, std::function<void()> work) {
  const bool is_change = !exchange->request().is_reading();
  Lane::Requester requester{exchange->client()};
  if (!is_change) {
    requester.checkpoint = [exchange] {
      if (exchange->is_abandoned()) fail(Fault::busy, "Nobody waits for this reply any more.");
    };
  }
  lane.submit(0, std::move(requester), [exchange, is_change, work = std::move(work)] {
    if (is_change ? exchange->begin_change() : !exchange->is_abandoned())
      respond_on_error(*exchange, work);
  });
}

}  // namespace platen::server
