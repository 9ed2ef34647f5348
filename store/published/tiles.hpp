#pragma once

#include <filesystem>
#include <optional>

#include "store/pages/records.hpp"
#include "store/state_folder.hpp"

namespace platen::store {

/// The file of tiles that shows the page as it is published, so that its JPEGs may go out as they
/// are stored; nothing if there is none. The Image API, the PDF and the static export all take
/// stored JPEGs from this file alone.
inline std::optional<std::filesystem::path> published_tiles_of(const StateFolder& state,
                                                               const Page& page) {
  if (!page.has_current_tiles()) return std::nullopt;
  return state.pack(page.book_id) / page.tiles.path;
}

}  // namespace platen::store
