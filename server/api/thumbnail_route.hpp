#pragma once

#include "server/http/message.hpp"
#include "server/presentation/holdings.hpp"

namespace platen::server {

/// GET /api/books/{id}/thumbnails. It chooses from the book's own manifest, and fetches nothing.
Response thumbnails_response(const Holdings& holdings, const Request& request, std::string_view id,
                             const std::string& base);

}  // namespace platen::server
