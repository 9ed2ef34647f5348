#pragma once

#include "server/http/message.hpp"

namespace platen::server {

/// Gives a page its Content-Security-Policy, and leaves any other reply as it is. `pattern` is its
/// route's, and `base` the server's public address.
void add_content_security_policy(Response& response, std::string_view pattern,
                                 std::string_view base);

}  // namespace platen::server
