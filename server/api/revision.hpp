#pragma once

#include "server/api/body.hpp"

// How an edit names the revision that its author has seen, so that it overwrites nobody else's.
namespace platen::server {

/// From the body's `revision`, or else from If-Match; 0 if the request names none.
std::uint64_t revision_seen(const Request& request, const Body* body);

/// A record as JSON, with its revision as a field and as the ETag.
Response revised_response(Json record, std::uint64_t revision, int status = 200);

/// As json_error_response. A stale revision is 412 only if it came as If-Match, and otherwise 409.
Response edit_error_response(const Request& request, const std::exception_ptr& failure);

}  // namespace platen::server
