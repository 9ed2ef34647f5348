#pragma once

#include "server/http/message.hpp"

namespace platen::server {

/// Holds the reply to a GET or HEAD against the request's If-Match, If-Unmodified-Since, If-Range
/// and Range, as RFC 9110 orders them, by the reply's own ETag and Last-Modified. The reply may
/// become a 412, and if it has Accept-Ranges a 206 or a 416. Routes answer 304 themselves, to spare
/// the work.
void apply_conditions(const Request& request, Response& response);

}  // namespace platen::server
