#pragma once

#include <string>

#include "server/routing/handler.hpp"

namespace platen::server {

/// Each size is such as "200x300" or "200", or empty.
struct ThumbnailQuery {
  std::string size;
  std::string least;
  std::string most;
  bool is_square = false;
};

void describe(Inputs& in, ThumbnailQuery& query);

/// Chooses from the book's own manifest, and fetches nothing.
Response list_thumbnails(const Call& call, const ThumbnailQuery& query);
/// The reply is written by iiif::thumbnails_json, which `platen thumbnails` shares.
void declare_thumbnails(Operation& operation);

}  // namespace platen::server
