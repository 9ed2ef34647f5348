#pragma once

#include <functional>

#include <fmt/core.h>

#include "server/http/document.hpp"
#include "support/concurrency/once_cache.hpp"

namespace platen::server {

/// Manifests and collections, as they are sent. Thread-safe.
class PresentationCache {
 public:
  using Pointer = std::shared_ptr<const Document>;

  /// `key` must hold all that the document depends on. `subject` is the id of its book.
  Pointer get(std::string_view subject, std::string_view key,
              const std::function<std::string()>& write) {
    return documents_.get(fmt::format("{} {}", subject, key), [&] {
      const Pointer document = std::make_shared<const Document>(write());
      return OnceCache<const Document>::Made{document, document->bytes() + key.size() + 512};
    });
  }

  /// Returns how many have gone.
  std::size_t forget(std::string_view subject) {
    return documents_.erase_if([&](std::string_view key, const Document&) {
      return key.substr(0, key.find(' ')) == subject;
    });
  }

  CacheUse use() { return documents_.use(); }

 private:
  OnceCache<const Document> documents_{std::size_t{32} << 20};
};

}  // namespace platen::server
