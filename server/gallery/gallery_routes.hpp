#pragma once

#include <optional>
#include <string>

#include "server/pages/web_files.hpp"
#include "server/presentation/holdings.hpp"

namespace platen::server {

/// Such as "GET, HEAD, PATCH". Empty if the path is not the gallery's.
std::string gallery_methods(std::string_view path);

/// Whether answering it takes decoding.
bool is_card(std::string_view path);

/// Nothing if there is no such route. The caller has checked the right to write.
std::optional<Response> gallery_response(const Holdings& holdings, WebFiles& web_files,
                                         const Request& request, std::string_view path,
                                         const std::string& base);

}  // namespace platen::server
