#pragma once

#include <string>

#include "server/routing/call.hpp"

// An illustration's own page and its preview card. Both are read by programs that run no script.
namespace platen::server {

Response show_picture_page(const Call& call);
Response show_card(const Call& call);

/// In place of that page. `cause` is a sentence, and `page_url` may be empty.
Response absent_picture_page(const Call& call, int status, std::string_view cause,
                             const std::string& page_url);

}  // namespace platen::server
