#pragma once

#include "server/http/document.hpp"
#include "services/presentation/collections.hpp"

namespace platen::server {

/// Manifests, collections and lists of thumbnails, as they are sent. Thread-safe.
class PresentationCache : public services::RevisionCache<Document> {
 public:
  PresentationCache() : RevisionCache(std::size_t{32} << 20) {}

  services::CollectionIndexCache collections{std::size_t{16} << 20};
};

}  // namespace platen::server
