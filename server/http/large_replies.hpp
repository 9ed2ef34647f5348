#pragma once

#include <filesystem>

#include "server/http/message.hpp"

namespace platen::server {

/// Moves a large body that no cache holds into a scratch file, so that a slow client keeps no
/// memory once the reply's claims have ended.
void move_to_scratch_if_large(Response& response, const std::filesystem::path& scratch_folder);

}  // namespace platen::server
