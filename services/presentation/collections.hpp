#pragma once

#include <string>

#include "iiif/presentation/model.hpp"
#include "services/context.hpp"
#include "services/presentation/folder_index.hpp"
#include "services/presentation/revision_cache.hpp"

namespace platen::services {

/// Keeps folders' indexes, from which all the parts of a long collection are made.
using FolderIndexCache = RevisionCache<FolderIndex>;

/// It grows whenever any collection may have changed.
Revision library_revision(const Context& context);

/// A folder's books and sub-folders; `path` is empty for the library. Viewers follow no links to
/// further pages, so a long collection lists its stretches as collections, and `part` picks one,
/// from 1. Throws Fault::not_found.
iiif::Collection folder_collection(const Context& context, const Principal& principal,
                                   FolderIndexCache& indexes, const std::string& path,
                                   std::size_t part);

}  // namespace platen::services
