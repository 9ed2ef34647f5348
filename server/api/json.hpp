#pragma once

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "iiif/or_null.hpp"
#include "server/http/message.hpp"
#include "store/books/records.hpp"
#include "support/page_box.hpp"

// What the routes under /api share.
namespace platen::server {

using Json = nlohmann::ordered_json;

/// Bytes that are not UTF-8, as a file's name may hold, become replacement characters.
Response json_response(const Json& json, int status = 200);

/// The parameter `limit`. Throws Fault::bad_request.
std::int64_t limit_of(const Request& request);

/// Null for an empty one.
Json box_json(const PageBox& box);
Json time_or_null(Moment moment);
Json problems_json(const std::vector<store::Problem>& problems);

}  // namespace platen::server
