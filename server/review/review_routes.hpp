#pragma once

#include "server/api/route_table.hpp"

// Articles, and what the operator decides about a book's pages and contents.
namespace platen::server {

/// Such as "GET, HEAD, PATCH". Empty if the path is not one of these.
std::string review_methods(std::string_view path);

/// Nothing if there is no such route. The caller has checked the right to write.
std::optional<Response> review_response(const Holdings& holdings, WebFiles& web_files,
                                        const Request& request, std::string_view path,
                                        const std::string& base);

}  // namespace platen::server
