#pragma once

#include <string>

#include "iiif/presentation/model.hpp"
#include "server/access/gate.hpp"
#include "server/presentation/folder_index.hpp"
#include "store/catalogue/snapshot.hpp"

namespace platen::server {

/// A folder's books and sub-folders. Viewers follow no links to further pages, so a long one lists
/// its stretches as collections, and `part` picks one. `index` is the folder's, in the same
/// snapshot. Throws Fault::not_found.
iiif::Collection collection_of(const store::Snapshot& catalogue, const Gate& gate,
                               const FolderIndex& index, const std::string& path, std::size_t part,
                               const std::string& library_name);

}  // namespace platen::server
