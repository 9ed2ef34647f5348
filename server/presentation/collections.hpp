#pragma once

#include <string>

#include "iiif/presentation/model.hpp"
#include "server/access/gate.hpp"
#include "store/catalogue/snapshot.hpp"

namespace platen::server {

/// A folder's books and sub-folders. Viewers follow no links to further pages, so a long one lists
/// its stretches as collections, and `part` picks one. Throws Fault::not_found.
iiif::Collection collection_of(const store::Snapshot& catalogue, const Gate& gate,
                               const std::string& path, std::size_t part,
                               const std::string& library_name);

}  // namespace platen::server
