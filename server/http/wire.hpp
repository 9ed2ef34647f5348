#pragma once

#include <string>
#include <string_view>

#include "server/http/message.hpp"

namespace platen::server {

// Converts between HTTP's text and the plain Request and Response that handlers see.

void add_header(Request& request, std::string_view name, std::string_view value);

/// Splits the request line's target. Call it after the headers are in: an absolute one names the
/// host.
void set_target(Request& request, std::string_view target);

/// Throws Fault::bad_request for what parses but HTTP forbids.
void check_request(const Request& request, bool needs_host);

/// The status line and all headers, up to the empty line.
std::string response_head(const Response& response, bool keep_alive);

}  // namespace platen::server
