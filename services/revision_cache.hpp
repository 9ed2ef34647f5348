#pragma once

#include <functional>

#include <fmt/core.h>

#include "support/concurrency/once_cache.hpp"

namespace platen::services {

/// Names the state of a book, or of the library, for a cache of documents that are made from it.
struct Revision {
  std::string subject;  ///< The id of the book, or `store::library_tally`.
  std::uint64_t number = 0;
};

/// Values that hold until a book, or the library, changes in the catalogue. A value tells its size
/// by `bytes()`. Thread-safe.
template <class Value>
class RevisionCache {
 public:
  using Pointer = std::shared_ptr<const Value>;

  explicit RevisionCache(std::size_t capacity) : values_(capacity) {}

  /// `key` holds all else that the value depends on. `make` returns what a Value is constructed
  /// from.
  template <class Make>
  Pointer get(const Revision& state, std::string_view key, const Make& make) {
    const std::string& subject = state.subject;
    const std::uint64_t revision = state.number;
    const std::string current = fmt::format("{} {} ", subject, revision);
    return values_.get(current + std::string(key), [&] {
      // Nobody asks for those of an earlier revision again. Finding them means looking at every
      // entry, so that is done only after a change.
      if (const auto before = revisions_.find(subject); before && *before != revision) {
        values_.erase_if([&](std::string_view kept, const Value&) {
          return subject_of(kept) == subject && !kept.starts_with(current);
        });
      }
      revisions_.insert(subject, std::make_shared<const std::uint64_t>(revision), 1);
      const Pointer value = std::make_shared<const Value>(make());
      return typename OnceCache<const Value>::Made{value, value->bytes() + key.size() + 512};
    });
  }

  /// Drops the values of a book, or of the library. Returns how many have gone.
  std::size_t forget(std::string_view subject) {
    return values_.erase_if(
        [&](std::string_view key, const Value&) { return subject_of(key) == subject; });
  }

  CacheUse use() { return values_.use(); }

 private:
  static std::string_view subject_of(std::string_view key) { return key.substr(0, key.find(' ')); }

  OnceCache<const Value> values_;
  LruCache<const std::uint64_t> revisions_{16'384};  ///< The last that was seen of each subject.
};

}  // namespace platen::services
