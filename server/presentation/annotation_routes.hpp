#pragma once

#include "server/presentation/presentation_routes.hpp"

// Each gives all of a page's annotations, or the one that the path names.
namespace platen::server {

Response show_lines(const Call& call);
Response show_words(const Call& call);
Response show_illustrations(const Call& call);

}  // namespace platen::server
