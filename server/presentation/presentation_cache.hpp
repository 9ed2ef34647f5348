#pragma once

#include "server/http/document.hpp"
#include "server/presentation/folder_index.hpp"
#include "server/presentation/revision_cache.hpp"

namespace platen::server {

/// Manifests, collections and lists of thumbnails, as they are sent. Thread-safe.
class PresentationCache : public RevisionCache<Document> {
 public:
  PresentationCache() : RevisionCache(std::size_t{32} << 20) {}

  /// What all the parts of a collection are written from.
  RevisionCache<FolderIndex> folders{std::size_t{16} << 20};
};

}  // namespace platen::server
