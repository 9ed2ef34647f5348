#pragma once

#include <string_view>

#include "server/http/message.hpp"
#include "store/library/library_folder.hpp"

namespace platen::server {

/// GET /api/images. It reads folders, so it must not run on an I/O thread.
Response list_images_response(const store::LibraryFolder& library, const Request& request,
                              std::string_view base);

}  // namespace platen::server
