#pragma once

#include <string_view>

#include "server/api/json.hpp"
#include "server/background.hpp"
#include "server/http/message.hpp"
#include "store/catalogue/catalogue.hpp"

// Each may wait for the disk. `base` is the server's public address.
namespace platen::server {

Json page_json(const store::Page& page, std::string_view base);

/// GET /api/books
Response list_books_response(const store::Catalogue& catalogue, const Request& request,
                             std::string_view base);

/// GET /api/books/{id}. Throws Fault::not_found or Fault::gone.
Response book_response(const store::Catalogue& catalogue, std::string_view id,
                       std::string_view base);

/// GET /api/library: the totals, and the state of the indexer.
Response library_response(const store::Catalogue& catalogue, const Background& background,
                          bool is_operator);

}  // namespace platen::server
