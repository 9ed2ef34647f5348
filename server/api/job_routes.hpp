#pragma once

#include <string_view>

#include "indexer/context.hpp"
#include "server/http/message.hpp"

namespace platen::server {

/// All under /api/jobs; `path` is what follows that. Access is the caller's concern. May wait for
/// the disk.
Response jobs_response(const indexer::Context& context, const Request& request,
                       std::string_view path, std::string_view base);

/// The methods that this path takes, beside OPTIONS. Empty if there is nothing at it.
std::string_view job_methods(std::string_view path);

/// POST /api/extract-images
Response extract_images_response(const indexer::Context& context, const Request& request,
                                 std::string_view base);

}  // namespace platen::server
