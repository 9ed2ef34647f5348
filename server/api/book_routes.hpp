#pragma once

#include "server/api/json.hpp"
#include "server/routing/route.hpp"

namespace platen::server {

Json page_json(const store::Page& page, std::string_view base);

/// It chooses from the book's own manifest, and fetches nothing.
Response list_thumbnails(const Call& call);
/// The library's files, whether or not they are in the catalogue.
Response list_images(const Call& call);

}  // namespace platen::server
