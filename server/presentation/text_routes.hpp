#pragma once

#include <optional>

#include "server/http/message.hpp"
#include "server/presentation/holdings.hpp"

namespace platen::server {

/// All under /text: a page's ALTO, hOCR and plain text, and a book's plain text and PDF. Nothing if
/// there is no such route.
std::optional<Response> text_response(const Holdings& holdings, const Request& request,
                                      PathNames names, const std::string& base);

/// Whether the request reads every page of a book, and so must not hold up others.
bool is_whole_book(std::string_view path);

}  // namespace platen::server
