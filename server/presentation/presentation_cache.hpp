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

  /// `subject` is the id of a tally, and `key` holds all else that the document depends on.
  Pointer get(std::string_view subject, std::uint64_t revision, std::string_view key,
              const std::function<std::string()>& write) {
    const std::string current = fmt::format("{} {} ", subject, revision);
    return documents_.get(current + std::string(key), [&] {
      // Nobody asks for those of an earlier revision again.
      documents_.erase_if([&](std::string_view kept, const Document&) {
        return kept.substr(0, kept.find(' ')) == subject && !kept.starts_with(current);
      });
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
